import { memoize } from '../base/collections.ts';
import { configPathTest } from '../base/globs.ts';
import { displayFolder, folderOf, foldersUpFrom, nameOf } from '../base/paths.ts';
import { anyOf } from '../base/text.ts';
import { wordsOf } from '../base/words.ts';
import { ECOSYSTEMS } from '../plugins/ecosystems/all.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import { perProject } from '../project/project.ts';
import { layerFinder } from './graph/layers.ts';
import { isMarkdown } from './outlines.ts';
import { loadPackages } from './packages.ts';

/** A symbol with its place in the repository. */
export interface CodeSymbol extends OutlineSymbol {
  path: string;
  /** From the config, else its package, else its top folder. */
  domain: string;
  /** From the config, else inferred from names. Absent when nothing suggests one. */
  layer?: string;
}

const WORDS_BY_LAYER = {
  router: 'route routes router routers routing controller controllers endpoint endpoints urls',
  middleware: 'middleware middlewares interceptor interceptors',
  service: 'service services usecase usecases',
  repository: 'repository repositories dao daos',
  schema: 'schema schemas dto dtos',
  model: 'model models entity entities',
  migration: 'migration migrations',
  store: 'store stores reducer reducers',
  component: 'component components widgets',
  view: 'views pages screens',
  hook: 'hooks composables',
  config: 'config configs settings',
  utility: 'util utils helper helpers',
};
const LAYER_BY_WORD = new Map(
  Object.entries(WORDS_BY_LAYER).flatMap(([layer, words]) =>
    words.split(' ').map((word) => [word, layer] as const),
  ),
);
const PACKAGE_FILE = anyOf(ECOSYSTEMS.flatMap(({ packageFiles = [] }) => packageFiles));

/** The last word of the file's name decides, then the nearest folder. */
export function inferredLayer(path: string, folders = Infinity): string | undefined {
  if (isTestCode(path)) return 'test';
  if (isMarkdown(path)) return 'docs';
  const words = [
    wordsOf(nameOf(path).replace(/\.[^.]*$/, '')).at(-1) ?? '',
    ...folderOf(path).split('/').reverse().slice(0, folders),
  ];
  return words.map((word) => LAYER_BY_WORD.get(word.toLowerCase())).find(Boolean);
}

export const loadPlacer = perProject(
  async (project): Promise<(path: string, symbol: OutlineSymbol) => CodeSymbol> => {
    const { config, snapshot } = project;
    const packages = await loadPackages(project);
    const domains = Object.entries(config.domains).map(([name, paths]) => ({
      name,
      matches: configPathTest(paths),
    }));
    const otherPackages = new Set(
      [...snapshot.entries.keys()].filter((path) => PACKAGE_FILE.test(nameOf(path))).map(folderOf),
    );
    const domainOf = memoize((path: string): string => {
      const owner = packages.ownerOf(path);
      const other = [...foldersUpFrom(folderOf(path))].find((folder) => otherPackages.has(folder));
      const ofPackage =
        other && other.length > (owner?.folder.length ?? 0)
          ? other
          : (owner?.name ?? owner?.folder);
      const topFolder = /^((?:src|lib)\/)?([^/]+)\//.exec(path)?.[2] ?? '';
      return (
        domains.find(({ matches }) => matches(path))?.name ?? displayFolder(ofPackage || topFolder)
      );
    });
    const configuredLayer = layerFinder(config.layers);
    const layerByPath = memoize(inferredLayer);
    return (path, symbol) => {
      const byKind =
        ['component', 'hook'].includes(symbol.kind) && layerByPath(path) !== 'test'
          ? symbol.kind
          : undefined;
      const layer = configuredLayer(path)?.name ?? byKind ?? layerByPath(path);
      return { path, ...symbol, domain: domainOf(path), ...(layer && { layer }) };
    };
  },
);
