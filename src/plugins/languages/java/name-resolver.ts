import { declaredAlong, likeliest } from '../lookup.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program } from '../names.ts';

/**
 * Finds what no path tells: a class that is named in full, one that shares another's file, and one
 * that is nested in a base class.
 */
export function javaNameResolver(program: Program): NameResolver {
  const { files, declarations } = program;
  const within = (scope: string, name: string): Declaration[] =>
    declaredAlong(program, '.', scope, name);
  const firstFound = (scopes: string[], name: string): Declaration[] | undefined =>
    scopes.map((scope) => within(scope, name)).find((found) => found.length > 0);

  function typesAround(scope: string): string[] {
    const parts = scope.split('.');
    return parts
      .map((_, at) => parts.slice(0, parts.length - at).join('.'))
      .filter((name) => declarations.has(name));
  }

  function inScope(from: string, { name, scope = '' }: Reference): Declaration[] {
    const nested = firstFound(typesAround(scope), name);
    if (nested) return nested;
    const opens = files.get(from)?.opens ?? [];
    const [first, ...rest] = name.split('.');
    const imported = opens.find(({ as }) => as === first);
    if (imported) return within('', [imported.path, ...rest].join('.'));
    const opened = opens.filter(({ as }) => as === undefined).map(({ path }) => path);
    return firstFound(opened, name) ?? (rest.length > 0 ? within('', name) : []);
  }

  function inherited(from: string, { name, scope = '' }: Reference): Declaration[] {
    const around = typesAround(scope).flatMap((type) => declarations.get(type) ?? []);
    const types = new Set(around.filter(({ path }) => path === from));
    for (const { path, bases = [] } of types)
      for (const base of bases) for (const type of inScope(path, base)) types.add(type);
    return (
      firstFound(
        [...types].map((type) => type.name),
        name,
      ) ?? []
    );
  }

  const simpleNames = new Set([...declarations.keys()].map((name) => name.split('.').at(-1)));
  return {
    resolve(from, reference) {
      if (!reference.name.split('.').some((part) => simpleNames.has(part))) return [];
      const found = inScope(from, reference);
      return likeliest(from, found.length > 0 ? found : inherited(from, reference));
    },
  };
}
