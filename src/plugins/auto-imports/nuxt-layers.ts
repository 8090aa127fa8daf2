import { stringsIn, textOf } from '../../base/collections.ts';
import { childOf, folderOf, joinPath } from '../../base/paths.ts';
import { nuxtSourceFolder } from '../frameworks/nuxt.ts';
import { pathFrom } from '../settings/config.ts';
import type { Options, Site } from './registry.ts';

/** A folder with a Nuxt config. An application is its own layer and those that it extends. */
export interface Layer {
  config: string;
  options: Options;
  root: string;
  source: string;
  server: string;
}

export function layerAt(config: string, options: Options, site: Site): Layer {
  const root = folderOf(config);
  const srcDir = textOf(options.srcDir);
  const source = srcDir === undefined ? nuxtSourceFolder(root, site.tree) : pathFrom(root, srcDir);
  // Nuxt 3 has the server among the sources, and Nuxt 4 beside them.
  const serverParent = site.tree.hasFolder(childOf(source, 'server')) ? source : root;
  const serverDir = textOf(options.serverDir);
  const server = serverDir ? pathFrom(root, serverDir) : childOf(serverParent, 'server');
  return { config, options, root, source, server };
}

/** Those that win a name come first. */
export function layersOf(application: Layer, all: readonly Layer[], site: Site): Layer[] {
  const layers = new Set<Layer>();
  const add = (layer: Layer): void => {
    if (layers.has(layer)) return;
    layers.add(layer);
    const scanned = all.filter(({ root }) => folderOf(root) === childOf(layer.root, 'layers'));
    for (const found of scanned.reverse()) add(found);
    // An entry may be a pair of the source and its options.
    for (const written of [layer.options.extends].flat().flatMap(stringsIn)) {
      const folder = site.packageFolder(written) ?? pathIn(layer, layer.root, written);
      const base = all.find(({ root, config }) => root === folder || config === folder);
      if (base) add(base);
    }
  };
  add(application);
  return [...layers];
}

/** Where a path or a pattern in a layer's config leads, with Nuxt's own aliases. */
export function pathIn({ root, source }: Layer, base: string, written: string): string {
  const [, not = '', alias, rest = ''] = /^(!?)(?:(~~|@@|~|@)(?:\/|$))?(.*)$/s.exec(written) ?? [];
  if (alias === undefined) return not + pathFrom(base, rest);
  return not + joinPath(alias.length === 2 ? root : source, rest);
}
