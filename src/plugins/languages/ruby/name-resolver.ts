import { memoize } from '../../../base/collections.ts';
import { isTestCode } from '../../file-roles.ts';
import { declaredAlong, likeliest } from '../lookup.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program, Tie } from '../names.ts';
import { qualified } from '../names.ts';
import { specHelperTies } from './spec-helpers.ts';

/** Where Zeitwerk would look. Case and underscores aside, so that acronyms need no table. */
function isAtHome({ name, path }: Declaration): boolean {
  const plain = (text: string): string => text.replace(/[_-]/g, '').toLowerCase();
  return plain(`/${path}`).endsWith(plain(`/${name.replaceAll('::', '/')}.rb`));
}

/** A constant is looked for in the modules around it, in their ancestors, then at the top. */
export function rubyNameResolver(program: Program): NameResolver {
  const { declarations } = program;
  // A module may exist only as a folder, or as the start of `class A::B`.
  const known = new Set(
    [...declarations.keys()].flatMap((name) =>
      name.split('::').map((_, at, parts) => parts.slice(0, at + 1).join('::')),
    ),
  );

  function scopeHolding(name: string, scopes: readonly string[]): string | undefined {
    const [first = ''] = name.split('::');
    return scopes.find((scope) => known.has(qualified('::', scope, first)));
  }

  const ancestorsOf = memoize((start: string): string[] => {
    const ancestors = new Set([start]);
    for (const type of ancestors) {
      for (const { name, scope = '' } of (declarations.get(type) ?? []).flatMap(
        ({ bases = [] }) => bases,
      )) {
        const holder = scopeHolding(name, [...scope.split(' '), '']) ?? '';
        ancestors.add(qualified('::', holder, name.replace(/^::/, '')));
      }
    }
    return [...ancestors];
  });

  function namesakesOf({ name, scope = '' }: Reference): Declaration[] {
    if (name.startsWith('::')) return declaredAlong(program, '::', '', name.slice(2));
    const nesting = scope === '' ? [] : scope.split(' ');
    const holder = scopeHolding(name, [...nesting, ...ancestorsOf(nesting[0] ?? ''), '']);
    return holder === undefined ? [] : declaredAlong(program, '::', holder, name);
  }

  /** Any file may open a module again. The one that is named after it is what gets loaded. */
  function resolve(from: string, reference: Reference): Declaration[] {
    const namesakes = namesakesOf(reference);
    const atHome = namesakes.filter(isAtHome);
    if (atHome.length > 0) return likeliest(from, atHome);
    const filled = namesakes.filter(({ role }) => role !== 'hollow');
    const own = filled.filter(({ path }) => path === from);
    const shipped = filled.filter(({ path }) => !isTestCode(path));
    if (own.length > 0 || shipped.length > 0) return [...own, ...shipped];
    return isTestCode(from) ? likeliest(from, filled) : [];
  }

  /** Code that is added to a class elsewhere changes that class. */
  function reopenings(namesakes: Declaration[]): Tie[] {
    const additions = namesakes.filter(
      (each) => each.role !== 'hollow' && !isAtHome(each) && !isTestCode(each.path),
    );
    return namesakes
      .filter(isAtHome)
      .flatMap(({ path, line, name }) =>
        additions.map((addition) => ({ from: path, to: addition.path, line, name })),
      );
  }

  return {
    resolve,
    ties: () => [...[...declarations.values()].flatMap(reopenings), ...specHelperTies(program)],
  };
}
