import { memoize } from '../../../base/collections.ts';
import { readSmallTexts } from '../../../cache/texts.ts';
import type { Dialect } from '../../../languages/dialects.ts';
import type { Project } from '../../../project/project.ts';
import type { Tree } from '../tree.ts';
import { c } from './c.ts';
import type { LanguageResolver } from './context.ts';
import { go } from './go.ts';
import { java } from './java.ts';
import { python } from './python.ts';
import { rust } from './rust.ts';

const RESOLVERS: Partial<Record<Dialect, LanguageResolver>> = { python, go, rust, java, c, cpp: c };
const MANIFEST = /(^|\/)(go\.mod|Cargo\.toml)$/;

/** `inputs` are the files whose content the answers depend on. */
export async function loadLanguageResolvers(
  { snapshot, cache }: Project,
  tree: Tree,
): Promise<{ inputs: string[]; resolverFor(dialect: Dialect | undefined): ReturnType<LanguageResolver> | undefined }> {
  const entries = [...snapshot.entries.values()].filter(({ path, kind }) => kind === 'file' && MANIFEST.test(path));
  const manifests = await readSmallTexts(snapshot, entries, cache);
  return {
    inputs: [...manifests.keys()],
    resolverFor: memoize((dialect: Dialect | undefined) => dialect && RESOLVERS[dialect]?.({ tree, manifests })),
  };
}
