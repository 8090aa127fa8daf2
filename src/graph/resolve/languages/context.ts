import { commonFolder, folderOf } from '../../../base/paths.ts';
import type { ImportFact } from '../../../languages/facts.ts';
import type { Resolution } from '../resolution.ts';
import type { Tree } from '../tree.ts';

export interface Context {
  tree: Tree;
  /** Each go.mod and Cargo.toml, by path. */
  manifests: ReadonlyMap<string, string>;
}

/** Made once for a snapshot, on the first import of its language. */
export type LanguageResolver = (
  context: Context,
) => (from: string, fact: Pick<ImportFact, 'specifier' | 'via'> & { names?: string[] }) => Resolution;

/** The one of several files that shares most folders with `from`. A tie is no answer. */
export function nearestTo(from: string, paths: readonly string[]): string | undefined {
  const shared = paths.map((path) => commonFolder(folderOf(from), path).length);
  const most = shared.reduce((one, other) => Math.max(one, other), -Infinity);
  return shared.indexOf(most) === shared.lastIndexOf(most) ? paths[shared.indexOf(most)] : undefined;
}
