import { memoize } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import { LANGUAGES, languageOf } from '../../plugins/languages/all.ts';
import type { Tsconfigs } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import type { Language } from '../../plugins/languages/language.ts';
import { EXTERNAL } from '../../plugins/languages/resolution.ts';
import type { LanguageResolver, MakeResolver } from '../../plugins/languages/resolver.ts';
import { type Project, perLayout, perProject } from '../../project/project.ts';
import { loadModuleRules } from '../settings/settings.ts';
import { loadSurroundings } from './surroundings.ts';

export interface Resolver extends Required<LanguageResolver> {
  tsconfigs: Tsconfigs;
  /** The files, beside package manifests and configs in code, whose content decides. */
  inputs: string[];
  warnings: Warning[];
}

/** By the key of their module rules, in which twins can differ. */
const resolversOf = perLayout(() => new Map<string, Promise<Resolver>>());

/**
 * Hands each import to the resolver of its language. Those see the snapshot alone, so installing
 * changes nothing. It depends on source files, so a `perLayout` stage must not resolve with it.
 */
export const loadResolver = perProject(async (project): Promise<Resolver> => {
  const { key } = await loadModuleRules(project);
  const resolver = resolversOf(project).get(key) ?? makeResolver(project);
  resolversOf(project).set(key, resolver);
  return resolver;
});

async function makeResolver(project: Project): Promise<Resolver> {
  const { surroundings, inputs, warnings } = await loadSurroundings(project);
  const { rules } = await loadModuleRules(project);
  const makers = new Map<Language | undefined, MakeResolver | undefined>();
  for (const language of LANGUAGES) makers.set(language, await language.loadResolver?.());
  const resolverFor = memoize((language: Language | undefined) =>
    makers.get(language)?.({ ...surroundings, moduleRules: rules }),
  );
  return {
    tsconfigs: surroundings.tsconfigs,
    inputs,
    warnings,
    resolve: (from, request) => resolverFor(languageOf(from))?.resolve(from, request) ?? EXTERNAL,
    ownPackage: (path) => resolverFor(languageOf(path))?.ownPackage?.(path) ?? [],
  };
}
