import { sortedUnique } from '../../base/collections.ts';
import { folderOf } from '../../base/paths.ts';
import { isBundlerConfig } from '../../plugins/bundlers/all.ts';
import type { Finder } from '../../plugins/formats/format.ts';
import { locate } from '../../plugins/formats/locate.ts';
import { stylesheetReferences } from '../../plugins/formats/stylesheet.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadConfigFiles } from '../settings/config-files.ts';
import { readTexts } from '../texts.ts';

const INJECTED_IMPORT = /@(use|import|forward) +\\?['"][^'"\n]{1,200}['"]/g;

export function isPreprocessed(path: string): boolean {
  return /\.(s[ac]ss|less|styl|vue|svelte)$/.test(path);
}

/** A bundler's `additionalData` puts an import at the top of every stylesheet that it compiles. */
export async function injectedStyleTies(project: Project, finder: Finder): Promise<Edge[]> {
  const configs = (await loadConfigFiles(project)).configs.filter(isBundlerConfig);
  return [...(await readTexts(project, configs))].flatMap(([config, text]) => {
    const references = (text.match(INJECTED_IMPORT) ?? []).flatMap((rule) =>
      stylesheetReferences(`${rule.replaceAll('\\', '')};`),
    );
    if (references.length === 0) return [];
    const users = finder.tree.filesIn(folderOf(config)).filter(isPreprocessed);
    // A path starts at the config, and an alias holds for the files that it governs.
    const starts = [`${config}.scss`, ...users.slice(0, 1)];
    const injected = references.flatMap(({ how, target }) =>
      sortedUnique(starts.flatMap((from) => locate(from, how, target, finder))),
    );
    return injected.flatMap((to) =>
      users
        .filter((from) => from !== to)
        .map(
          (from): Edge => ({ from, to, kind: 'asset', line: 1, specifier: config, names: ['*'] }),
        ),
    );
  });
}
