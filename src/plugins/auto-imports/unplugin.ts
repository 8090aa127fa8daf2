import { recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { caseParts, pascalCase } from '../../base/letter-case.ts';
import { extensionOf, folderOf, nameOf, pathWithin, stemOf } from '../../base/paths.ts';
import type { DeclaredGlobal } from '../languages/conventions.ts';
import { pathFrom } from '../settings/config.ts';
import {
  listedImports,
  type Options,
  type PluginCall,
  type Provided,
  type Site,
  scanExports,
} from './registry.ts';
import { filesMatching, fixedPart } from './scan.ts';

/** What a call of one of the two plugins provides. Its paths start at `root`. */
export function providedByPlugin(
  { plugin, options }: PluginCall,
  config: string,
  root: string,
  site: Site,
): Provided[] {
  return plugin === 'unplugin-auto-import'
    ? bindings(recordOf(options), config, root, site)
    : components(recordOf(options), root, site);
}

/** What a declaration file lists, such as those that the plugins write. */
export function providedByDeclarations(
  path: string,
  globals: DeclaredGlobal[],
  site: Site,
): Provided[] {
  return globals.flatMap(({ specifier, ...global }) => {
    const file = site.resolve(path, specifier);
    const name = global.space === 'component' ? pascalCase(global.name) : global.name;
    return file ? { ...global, name, file } : [];
  });
}

function bindings(options: Options, config: string, root: string, site: Site): Provided[] {
  const dirs = [options.dirs]
    .flat()
    .flatMap((entry) => textOf(entry) ?? stringsIn(recordOf(entry).glob));
  return [
    ...scanExports(startingAt(root, dirs), site),
    ...listedImports(options.imports, (from) => site.resolve(config, from)),
  ];
}

function components(options: Options, root: string, site: Site): Provided[] {
  const { globs, dirs = 'src/components', extensions = 'vue', deep } = options;
  const patterns = startingAt(root, stringsIn(globs ?? dirs));
  const endings = stringsIn(extensions).map((extension) => `.${extension}`);
  return filesMatching(patterns, [deep === false ? '*' : '**'], site.tree)
    .filter((file) => globs !== undefined || endings.includes(extensionOf(file)))
    .map((file) => {
      const folder = patterns.map(fixedPart).find((fixed) => file.startsWith(`${fixed}/`));
      const name = componentName(folder === undefined ? file : pathWithin(folder, file), options);
      const prefixed = pascalCase(`${textOf(options.prefix) ?? ''}-${name}`);
      return { space: 'component', name: prefixed, file, exported: 'default' };
    });
}

function componentName(path: string, options: Options): string {
  const isIndex = stemOf(path).toLowerCase() === 'index';
  if (!options.directoryAsNamespace) return isIndex ? nameOf(folderOf(path)) : stemOf(path);
  const unnamed = stringsIn(options.globalNamespaces);
  const folders = folderOf(path)
    .split('/')
    .filter((folder) => !unnamed.includes(folder));
  const words: string[] = [];
  for (const part of isIndex ? folders : [...folders, stemOf(path)]) {
    const own = caseParts(pascalCase(part));
    const repeated = options.collapseSamePrefixes ? overlapOf(words, own) : 0;
    words.push(...own.slice(repeated));
  }
  return words.join('-');
}

/** How many words end the one list and start the other. */
function overlapOf(before: readonly string[], after: readonly string[]): number {
  for (let length = 1; length <= before.length; length++)
    if (before.slice(-length).every((word, at) => word === after[at])) return length;
  return 0;
}

function startingAt(root: string, patterns: readonly string[]): string[] {
  return patterns.map((pattern) =>
    pattern.startsWith('!') ? `!${pathFrom(root, pattern.slice(1))}` : pathFrom(root, pattern),
  );
}
