import { groupBy, memoize } from '../../../base/collections.ts';
import { folderOf } from '../../../base/paths.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program } from '../names.ts';

/** So many types have these that having them says nothing. */
const COMMON_METHOD =
  /^(String|Error|Close|Read|Write|Len|Name|Unwrap|Reset|Flush|ServeHTTP|(Unm|M)arshal\w*)\(/;

/** A type implements an interface by having its methods, with the same types by name. */
export function goNameResolver({ files, declarations, imports }: Program): NameResolver {
  const inFolder = (name: string, folder: string): Declaration[] =>
    (declarations.get(name) ?? []).filter(({ path }) => folderOf(path) === folder);
  const folderImported = memoize((specifier: string) => {
    const resolution = imports.resolve('main.go', { specifier });
    return resolution.outcome === 'several' ? folderOf(resolution.files[0] ?? '') : undefined;
  });

  function resolve(from: string, { name }: Reference): Declaration[] {
    const [first = '', second] = name.split('.');
    if (second === undefined) return inFolder(first, folderOf(from));
    const opens = files.get(from)?.opens ?? [];
    const named = opens.filter(({ path, as }) => (as ?? path.split('/').at(-1)) === first);
    // A package need not be called like its folder.
    return (named.length > 0 ? named : opens).flatMap(({ path }) => {
      const folder = folderImported(path);
      return folder === undefined ? [] : inFolder(second, folder);
    });
  }

  function methodsRequiredBy(start: Declaration): string[] {
    const embedded = new Set([start]);
    for (const { path, bases = [] } of embedded)
      for (const base of bases) for (const type of resolve(path, base)) embedded.add(type);
    return [...embedded].flatMap(({ members = [] }) => members);
  }

  const interfaces = [...declarations.values()]
    .flat()
    .filter(({ role }) => role === 'abstract')
    .map((type) => ({ type, methods: methodsRequiredBy(type) }));
  const byTellingMethod = groupBy(interfaces, ({ methods }) =>
    methods.find((method) => !COMMON_METHOD.test(method)),
  );

  function interfacesOf({ name, path, members = [] }: Declaration): Declaration[] {
    const all = new Set(inFolder(name, folderOf(path)).flatMap((part) => part.members ?? []));
    return [...all]
      .flatMap((method) => byTellingMethod.get(method) ?? [])
      .filter(({ methods }) => methods.every((method) => all.has(method)))
      .filter(({ methods }) => methods.some((method) => members.includes(method)))
      .map(({ type }) => type);
  }
  return { resolve, interfacesOf, isWiredByHand: true };
}
