import { append, groupBy, memoize } from '../../../base/collections.ts';
import type { Declaration, Program } from '../names.ts';
import type { ImportRequest } from '../resolver.ts';
import { DECLARES_MODULE, MODULE_AT } from './spelling.ts';

/** An item, or a module as the path of its file. */
export type Target = Declaration | string;

export interface Modules {
  /** What a path means in a file, through any number of `use` statements. */
  follow(file: string, path: string): Target[];
  /** The file itself, and the modules above it. */
  lineageOf(file: string): string[];
  /** The first files of the crates that a file is a part of. */
  rootsOf(file: string): string[];
}

export function isModule(target: Target): target is string {
  return typeof target === 'string';
}

function requestFor(path: string): ImportRequest | undefined {
  if (path.startsWith(MODULE_AT)) return { specifier: path.slice(MODULE_AT.length), via: 'path' };
  return path.startsWith(DECLARES_MODULE) ? { specifier: path } : undefined;
}

/** Visibility and `cfg` are not evaluated, so a name may have several meanings. */
export function modulesOf({ files, declarations, imports }: Program): Modules {
  function filesAt(from: string, request: ImportRequest): string[] {
    const resolution = imports.resolve(from, request);
    return resolution.outcome === 'several' ? resolution.files : [];
  }

  const parents = new Map<string, string[]>();
  for (const [file, { opens }] of files) {
    for (const request of opens.flatMap(({ path }) => requestFor(path) ?? []))
      for (const child of filesAt(file, request)) append(parents, child, file);
  }
  const lineageOf = memoize((file: string) => {
    const above = new Set([file]);
    for (const module of above) for (const parent of parents.get(module) ?? []) above.add(parent);
    return [...above];
  });
  const rootsOf = (file: string): string[] =>
    lineageOf(file).filter((module) => !parents.has(module));
  const itemsByFile = groupBy([...declarations.values()].flat(), ({ path }) => path);
  const contentsOf = memoize((file: string) => ({
    items: groupBy(itemsByFile.get(file) ?? [], ({ name }) => name),
    opens: groupBy(files.get(file)?.opens ?? [], ({ as }) => as),
  }));

  /** `asked` ends the search where modules import from one another. */
  function lookUp(file: string, name: string, asked: Set<string>): Target[] {
    if (name === 'self') return [file];
    if (name === 'super') return parents.get(file) ?? [];
    if (name === 'crate') return rootsOf(file);
    const key = `${file} ${name}`;
    if (asked.has(key)) return [];
    asked.add(key);
    const { items, opens } = contentsOf(file);
    const bare = name.replace('!', '');
    const named = (opens.get(bare) ?? []).flatMap(({ path }) => {
      const request = requestFor(path);
      if (request) return name === bare ? filesAt(file, request) : [];
      return follow(file, path + name.slice(bare.length), asked);
    });
    const found = [...(items.get(name) ?? []), ...named];
    if (found.length > 0 || opens.has(name)) return found;
    return globbedBy(file).flatMap((module) => lookUp(module, name, asked));
  }

  const globs = new Map<string, string[]>();
  /** The modules that `use …::*` opens in a file. One glob's path may lead through another's. */
  function globbedBy(file: string): string[] {
    const known = globs.get(file);
    if (known) return known;
    const modules: string[] = [];
    globs.set(file, modules);
    for (const { path } of contentsOf(file).opens.get(undefined) ?? [])
      modules.push(...follow(file, path, new Set()).filter(isModule));
    return modules;
  }

  function follow(file: string, path: string, asked: Set<string>): Target[] {
    const [first = '', ...rest] = path.replace(/^::/, '').split('::');
    let targets = path.startsWith('::') ? [] : lookUp(file, first, new Set(asked));
    if (targets.length === 0)
      targets = filesAt(file, { specifier: first }).filter((root) => !parents.has(root));
    for (const part of rest) {
      // What follows an item is one of its members.
      const next = targets.flatMap((target) =>
        isModule(target) ? lookUp(target, part, new Set(asked)) : [target],
      );
      targets = [...new Set(next)];
    }
    return targets;
  }

  // In a fixed order, so that globs that lead through one another always give the same answer.
  for (const file of files.keys()) globbedBy(file);
  return { follow: (file, path) => follow(file, path, new Set()), lineageOf, rootsOf };
}
