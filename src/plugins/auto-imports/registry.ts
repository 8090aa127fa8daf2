import { append, isRecord, recordOf, stringsIn } from '../../base/collections.ts';
import { camelCase } from '../../base/letter-case.ts';
import { folderOf, nameOf, stemOf } from '../../base/paths.ts';
import type { Namespace } from '../languages/conventions.ts';
import { isDeclarationFile, isPlainScript } from '../languages/javascript/definition.ts';
import type { Tree } from '../languages/resolver.ts';
import { filesMatching } from './scan.ts';

/** The known parts of a config. Its paths may be absolute. */
export type Options = Record<string, unknown>;

export interface PluginCall {
  /** The name of its package. */
  plugin: string;
  options: unknown;
}

/** What a convention can see of the repository. */
export interface Site {
  tree: Tree;
  /** With the names that `export *` brings. */
  exportsOf(path: string): string[];
  resolve(from: string, specifier: string): string | undefined;
  /** The version that a package around the folder asks for. */
  dependency(folder: string, name: string): string | undefined;
  packageFolder(name: string): string | undefined;
}

/** A name that files may use unasked, and the export that it stands for. */
export interface Provided {
  space: Namespace;
  name: string;
  file: string;
  exported: string;
}

/** The names that are in scope in some files. */
export interface Registry {
  files: string[];
  provided: Provided[];
}

/** Each list hides the names of those after it. Within one, a name may have several files. */
export function overlaid(lists: readonly Provided[][]): Provided[] {
  const byName = new Map<string, Provided[]>();
  for (const list of lists) {
    const taken = new Set(byName.keys());
    for (const item of list) {
      const key = `${item.space} ${item.name}`;
      if (!taken.has(key)) append(byName, key, item);
    }
  }
  return [...byName.values()].flat();
}

/**
 * The exports of the scripts that `patterns` name: files, globs, or folders without what lies
 * deeper than an index file. A default export is named after its file.
 */
export function scanExports(patterns: readonly string[], site: Site): Provided[] {
  return filesMatching(patterns, ['*', '*/index.*'], site.tree)
    .filter((file) => isPlainScript(file) && !/\.(test|spec|stories)\.\w+$/.test(file))
    .flatMap((file) =>
      site.exportsOf(file).flatMap((exported): Provided[] => {
        if (exported !== 'default') return [{ space: 'binding', name: exported, file, exported }];
        if (isDeclarationFile(file)) return [];
        const stem = stemOf(file) === 'index' ? nameOf(folderOf(file)) : stemOf(file);
        const name = /[-_.]/.test(stem) ? camelCase(stem) : stem;
        return [{ space: 'binding', name, file, exported }];
      }),
    );
}

/** The names that a config lists one by one, as `{ name, as, from }` or `{ module: [names] }`. */
export function listedImports(
  listed: unknown,
  resolve: (from: string) => string | undefined,
): Provided[] {
  const provide = (from: string, item: unknown): Provided[] => {
    const { name, as } = recordOf(item);
    const [exported, alias] = stringsIn(isRecord(item) ? [name, as] : item);
    const file = resolve(from);
    return file && exported ? [{ space: 'binding', name: alias ?? exported, file, exported }] : [];
  };
  return [listed]
    .flat()
    .filter(isRecord)
    .flatMap((entry) => {
      const { from, imports } = entry;
      if (typeof from === 'string')
        return [imports ?? entry].flat().flatMap((item) => provide(from, item));
      return Object.entries(entry).flatMap(([specifier, items]) =>
        [items].flat().flatMap((item) => provide(specifier, item)),
      );
    });
}
