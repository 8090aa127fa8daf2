import { groupBy } from '../../../base/collections.ts';
import { extensionOf, stemOf } from '../../../base/paths.ts';
import { isNamedAsTest, isTestCode } from '../../file-roles.ts';
import { likeliest } from '../lookup.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program, Tie } from '../names.ts';
import { nearestTo } from '../resolver.ts';

function isHeader(path: string): boolean {
  return extensionOf(path).startsWith('.h');
}

/**
 * A header only promises a function, and the linker finds its definition. Going by name spares the
 * many other includers of a header that declares a whole library.
 */
export function cNameResolver({ files, declarations }: Program): NameResolver {
  const headersByStem = groupBy([...files.keys()].filter(isHeader), stemOf);

  /** For a member that is defined outside its class, that class. */
  function classesOf({ path, bases = [] }: Declaration): Declaration[] {
    const namesakes = bases.flatMap(({ name }) => declarations.get(name) ?? []);
    return likeliest(
      path,
      namesakes.filter(({ role }) => role === 'hollow'),
    );
  }

  /** Each platform may have a definition of its own, so all of them count. */
  function resolve(from: string, { name }: Reference): Declaration[] {
    if (name === 'main') return [];
    const definitions = (declarations.get(name) ?? []).filter(
      (each) => each.role !== 'hollow' && !isHeader(each.path) && classesOf(each).length === 0,
    );
    const shipped = definitions.filter(({ path }) => !isTestCode(path));
    if (!isTestCode(from)) return shipped;
    const inTests = definitions.filter(({ path }) => isTestCode(path));
    return [
      ...shipped,
      ...likeliest(from, inTests).filter(
        ({ path }) => shipped.length === 0 || !isNamedAsTest(path),
      ),
    ];
  }

  /** Members and operators are not called by a name that tells, so their header stands for them. */
  function headersBefore(source: string, defined: Declaration[]): Tie[] {
    const ties = defined
      .flatMap(classesOf)
      .map(({ path, line, name }) => ({ from: path, to: source, line, name }));
    const isAllNamed = defined.length > 0 && !defined.some(({ name }) => /^operator\W/.test(name));
    const header = isAllNamed
      ? undefined
      : nearestTo(source, headersByStem.get(stemOf(source)) ?? []);
    return header ? [...ties, { from: header, to: source, line: 1, name: stemOf(source) }] : ties;
  }

  function ties(): Tie[] {
    return [...files].flatMap(([from, { uses, declares }]) => [
      ...uses.flatMap((use) => resolve(from, use).map(({ path }) => ({ ...use, from, to: path }))),
      ...(isHeader(from)
        ? []
        : headersBefore(
            from,
            declares.map((each) => ({ ...each, path: from })),
          )),
    ]);
  }
  return { resolve, ties };
}
