import { globTest } from '../../base/globs.ts';
import { folderOf, isInside, pathWithin } from '../../base/paths.ts';
import { lineFinder } from '../../base/text.ts';
import { isBundlerConfig } from '../../plugins/bundlers/all.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { readTexts } from '../texts.ts';

/** It must start with a folder, since `**` alone sorts files and does not pull them in. */
const QUOTED_GLOB = /(?<=['"`](?:\.\/)?)\w[\w./-]*\/\*[\w*./{},-]*(?=['"`])/g;

/** Ties a bundler's config to those of `paths` that are data, and that one of its globs names. */
export async function loadBundledDataTies(
  project: Project,
  paths: readonly string[],
): Promise<Edge[]> {
  const data = paths.filter((path) => !dialectOf(path));
  if (data.length === 0) return [];
  const configs = await readTexts(
    project,
    [...project.snapshot.entries.keys()].filter(isBundlerConfig),
  );
  return [...configs].flatMap(([from, text]) =>
    [...text.matchAll(QUOTED_GLOB)].flatMap(({ 0: glob, index }) => {
      const fits = globTest(glob, { dot: false });
      const folder = folderOf(from);
      const line = lineFinder(text)(index);
      return data
        .filter((path) => isInside(folder, path) && fits(pathWithin(folder, path)))
        .map(
          (to): Edge => ({
            from,
            to,
            kind: 'deferred',
            line,
            specifier: glob,
            names: ['*'],
            implied: true,
          }),
        );
    }),
  );
}
