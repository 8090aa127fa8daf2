import { append, memoize } from '../../../base/collections.ts';
import { isTestCode } from '../../file-roles.ts';
import { likeliest } from '../lookup.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program, Tie } from '../names.ts';
import { isModule, modulesOf } from './modules.ts';
import { EXPORTED, IMPL, MACRO_USE, MEMBER, TRAIT_OBJECT } from './spelling.ts';

/** Leads past `pub use` and globs, to the file that declares an item. */
export function rustNameResolver(program: Program): NameResolver {
  const { files, declarations } = program;
  const { follow, lineageOf, rootsOf } = modulesOf(program);
  const itemsAt = (file: string, path: string): Declaration[] =>
    follow(file, path).flatMap((target) => (isModule(target) ? [] : [target]));

  const traitsByMethod = new Map<string, Declaration[]>();
  for (const type of [...declarations.values()].flat())
    for (const member of type.members ?? []) append(traitsByMethod, MEMBER + member, type);
  const unnamedTraits = memoize((file: string) =>
    (files.get(file)?.opens ?? [])
      .filter(({ as }) => as === '_')
      .flatMap(({ path }) => itemsAt(file, path)),
  );

  /** The modules above a file lend it their macros, and those that they take by `#[macro_use]`. */
  const macroLenders = memoize((file: string) => {
    const lenders = new Set(lineageOf(file));
    for (const lender of lenders) {
      const taken = (files.get(lender)?.opens ?? []).filter(({ as }) => as === MACRO_USE);
      for (const module of taken.flatMap(({ path }) => follow(lender, path)).filter(isModule))
        lenders.add(module);
    }
    return lenders;
  });

  function macrosNamed(from: string, path: string): Declaration[] {
    const name = path.split('::').at(-1) ?? '';
    const lent = (declarations.get(name) ?? []).filter((macro) =>
      macroLenders(from).has(macro.path),
    );
    if (lent.length > 0) return lent;
    const exported = declarations.get(EXPORTED + name) ?? [];
    return likeliest(
      from,
      exported.filter((macro) => isTestCode(from) || !isTestCode(macro.path)),
    );
  }

  function resolve(from: string, { name }: Reference): Declaration[] {
    if (name.startsWith(MEMBER)) {
      const isInScope = (trait: Declaration): boolean =>
        [...itemsAt(from, trait.name), ...unnamedTraits(from)].includes(trait);
      return (traitsByMethod.get(name) ?? []).filter(isInScope);
    }
    const items = name === '' ? [] : itemsAt(from, name);
    return items.length === 0 && name.endsWith('!') ? macrosNamed(from, name) : items;
  }

  /**
   * An `impl` may stand in any module of its crate. It changes its type, or else its trait if the
   * type is foreign.
   */
  function tiesOf({ path, bases = [] }: Declaration): Tie[] {
    const sharesCrate = (item: Declaration): boolean =>
      rootsOf(item.path).some((root) => rootsOf(path).includes(root));
    const changed = bases
      .map((base) => resolve(path, base).filter(sharesCrate))
      .find((items) => items.length > 0);
    return (changed ?? []).map(({ path: from, line, name }) => ({ from, to: path, line, name }));
  }

  return {
    resolve,
    isWiredByHand: true,
    // Generic code gets its implementation from a caller that names it.
    dispatches: (from, trait) =>
      (files.get(from)?.uses ?? []).some(
        (use) => use.scope === TRAIT_OBJECT && resolve(from, use).includes(trait),
      ),
    ties: () => (declarations.get(IMPL) ?? []).flatMap(tiesOf),
  };
}
