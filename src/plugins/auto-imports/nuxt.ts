import { groupBy, recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, isInside } from '../../base/paths.ts';
import { componentsOf, namedFilesOf } from './nuxt-components.ts';
import { type Layer, layerAt, layersOf, pathIn } from './nuxt-layers.ts';
import {
  listedImports,
  type Options,
  overlaid,
  type Provided,
  type Registry,
  type Site,
  scanExports,
} from './registry.ts';

/**
 * Two for each config: the application's and its server's. A layer's files see the names of every
 * application that extends it.
 */
export function nuxtRegistries(configs: Record<string, Options>, site: Site): Registry[] {
  const all = Object.entries(configs).map(([config, options]) => layerAt(config, options, site));
  const roots = new Set(all.map(({ root }) => root));
  const filesByRoot = groupBy(new Set(all.flatMap(({ root }) => site.tree.filesIn(root))), (path) =>
    [...foldersUpFrom(folderOf(path))].find((folder) => roots.has(folder)),
  );
  return all.flatMap((application) => {
    const layers = layersOf(application, all, site);
    const files = layers.flatMap(({ root }) => filesByRoot.get(root) ?? []);
    const isOnServer = (path: string): boolean =>
      layers.some(({ server }) => isInside(server, path));
    const inApplication = overlaid(
      layers.map((layer) => [
        ...(importsBindings(application, site) ? applicationBindings(layer, site) : []),
        ...componentsOf(layer, site),
        ...namedFilesOf(layer, site),
      ]),
    );
    // A folder that the config names may lie outside the application.
    const outside = inApplication.map(({ file }) => file);
    return [
      {
        files: [...new Set([...files, ...outside])].filter((path) => !isOnServer(path)),
        provided: inApplication,
      },
      {
        files: files.filter(isOnServer),
        provided: overlaid(layers.map((layer) => serverBindings(layer, site))),
      },
    ];
  });
}

/** Nuxt 2 imports only components unasked. */
function importsBindings({ root }: Layer, site: Site): boolean {
  const isVersion2 = /^[~^]?2\b/.test(site.dependency(root, 'nuxt') ?? '');
  return !isVersion2 || site.dependency(root, '@nuxt/bridge') !== undefined;
}

function applicationBindings(layer: Layer, site: Site): Provided[] {
  const imports = recordOf(layer.options.imports);
  const stores = recordOf(layer.options.pinia).storesDirs ?? 'stores';
  const folders = [
    ...['composables', 'utils', ...stringsIn(imports.dirs)].map((written) =>
      pathIn(layer, layer.source, written),
    ),
    // Versions of Pinia's module differ in where these start.
    ...stringsIn(stores).flatMap((written) =>
      [layer.source, layer.root].map((base) => pathIn(layer, base, written)),
    ),
    ...sharedFolders(layer),
  ];
  return overlaid([
    listedIn(imports, layer, site),
    imports.scan === false ? [] : scanExports(folders, site),
  ]);
}

function serverBindings(layer: Layer, site: Site): Provided[] {
  const imports = recordOf(recordOf(layer.options.nitro).imports);
  const folders = [
    childOf(layer.server, 'utils/**'),
    ...stringsIn(imports.dirs).flatMap((written) =>
      [layer.server, layer.root].map((base) => pathIn(layer, base, written)),
    ),
    ...sharedFolders(layer),
  ];
  return overlaid([listedIn(imports, layer, site), scanExports(folders, site)]);
}

function sharedFolders(layer: Layer): string[] {
  const shared = pathIn(layer, layer.root, textOf(recordOf(layer.options.dir).shared) ?? 'shared');
  return [childOf(shared, 'utils'), childOf(shared, 'types')];
}

function listedIn(imports: Options, layer: Layer, site: Site): Provided[] {
  return listedImports([imports.imports, imports.presets].flat(), (from) =>
    site.resolve(layer.config, from),
  );
}
