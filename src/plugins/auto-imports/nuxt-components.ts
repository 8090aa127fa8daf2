import { isRecord, recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { caseParts, kebabCase, pascalCase } from '../../base/letter-case.ts';
import { childOf, extensionOf, folderOf, nameOf, pathWithin, stemOf } from '../../base/paths.ts';
import { isDeclarationFile, isPlainScript } from '../languages/javascript/definition.ts';
import { type Layer, pathIn } from './nuxt-layers.ts';
import type { Options, Provided, Site } from './registry.ts';
import { filesMatching, fixedPart } from './scan.ts';

const DEFAULT_FOLDERS = ['components/islands', 'components/global', 'components'];
const MODE_SUFFIX = /(\.(client|server))?(\.global|\.island)*$/;

export function componentsOf(layer: Layer, site: Site): Provided[] {
  const seen = new Set<string>();
  const provided: Provided[] = [];
  for (const { folder, options } of componentFolders(layer)) {
    const patterns = options.pattern ? stringsIn(options.pattern) : ['**'];
    const extensions = stringsIn(options.extensions).map((written) => written.replace(/^\.?/, '.'));
    const files = filesMatching(
      [
        ...patterns.map((pattern) => childOf(folder, pattern)),
        ...stringsIn(options.ignore).map((pattern) => `!${childOf(folder, pattern)}`),
      ],
      [],
      site.tree,
    );
    for (const file of files) {
      const hasExtension = extensions.length === 0 || extensions.includes(extensionOf(file));
      if (seen.has(file) || !isModule(file) || !hasExtension) continue;
      seen.add(file);
      const name = componentName(pathWithin(fixedPart(folder), file), options);
      for (const tag of [name, `Lazy${name}`])
        provided.push({ space: 'component', name: tag, file, exported: 'default' });
    }
  }
  return provided;
}

/** Layouts and route middleware, which a page names in kebab-case. */
export function namedFilesOf(layer: Layer, site: Site): Provided[] {
  const folders = recordOf(layer.options.dir);
  const scan = (space: 'layout' | 'middleware', key: string): Provided[] => {
    const folder = pathIn(layer, layer.source, textOf(folders[key]) ?? key);
    return site.tree
      .filesIn(folder)
      .filter(isModule)
      .flatMap((file) => {
        // Nuxt 2 takes the file's name as it is.
        const names = new Set([
          kebabCase(componentName(pathWithin(folder, file), {})),
          stemOf(file),
        ]);
        return [...names].map((name) => ({ space, name, file, exported: 'default' }));
      });
  };
  return [...scan('layout', 'layouts'), ...scan('middleware', 'middleware')];
}

function isModule(path: string): boolean {
  if (/\.(test|spec|stories)\.\w+$/.test(path) || isDeclarationFile(path)) return false;
  return isPlainScript(path) || path.endsWith('.vue');
}

/** The deepest first, since a file belongs to the first that holds it. */
function componentFolders(layer: Layer): { folder: string; options: Options }[] {
  const { components = true } = layer.options;
  const listed = (setting: unknown): unknown[] => {
    if (setting === true) return DEFAULT_FOLDERS;
    if (Array.isArray(setting)) return setting.flatMap(listed);
    if (isRecord(setting) && !('path' in setting)) return listed(setting.dirs ?? true);
    return [setting];
  };
  return listed(components)
    .flatMap((entry) => {
      const options = recordOf(entry);
      const path = textOf(entry) ?? textOf(options.path);
      return path === undefined ? [] : { folder: pathIn(layer, layer.source, path), options };
    })
    .sort((a, b) => b.folder.split('/').length - a.folder.split('/').length);
}

/** `base/form/FormField.vue` is `BaseFormField`: folders that the name repeats count once. */
function componentName(path: string, { prefix, pathPrefix }: Options): string {
  const folders = pathPrefix === false ? '' : folderOf(path).replace(/\([^/]*\)/g, '');
  const before = [...caseParts(textOf(prefix) ?? ''), ...caseParts(folders)];
  let stem = stemOf(path).replace(MODE_SUFFIX, '');
  if (stem.toLowerCase() === 'index') stem = pathPrefix === false ? nameOf(folderOf(path)) : '';
  const own = caseParts(stem);
  const repeatedFrom = before.findIndex((_, start) =>
    before.slice(start).every((part, at) => part.toLowerCase() === own[at]?.toLowerCase()),
  );
  const kept = repeatedFrom === -1 ? before : before.slice(0, repeatedFrom);
  return pascalCase([...kept, ...own].join('-'));
}
