import { append, firstOf, memoize, once } from '../base/collections.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Links } from '../code/links.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Access, Declaration, Use } from '../plugins/languages/symbols.ts';

interface Declared {
  path: string;
  declaration: Declaration;
}

/** Code that takes a method's name from some object, which may be an instance of its class. */
export interface Caller extends Declared {
  access: Access;
}

/** Undefined where the method may run although no code names it. */
export type FindCallers = (path: string, owner: string, method: string) => Caller[] | undefined;

/**
 * Finds callers by name alone, so it needs no types. `files` must be all that can run together with
 * the class.
 */
export function callersByName(
  links: Links,
  files: Iterable<string>,
  edgesFrom: (path: string) => Edge[],
): FindCallers {
  const byName = once(() => {
    const callers = new Map<string, Caller[]>();
    for (const path of files)
      for (const declaration of links.symbolsOf(path)?.declarations ?? [])
        for (const access of declaration.accesses ?? [])
          append(callers, access.name, { path, declaration, access });
    return callers;
  });
  const declarationOf = declarationFinder(links, edgesFrom);

  /** The class and all above it. Undefined where one of them is unknown or open. */
  const lineageOf = memoize((key: string): Set<Declaration> | undefined => {
    const [path = '', name = ''] = key.split('\0');
    const queue = [declarationOf(path, { name })];
    const lineage = new Set<Declaration>();
    for (const found of queue) {
      if (!found || found.declaration.ofClass?.isOpen) return undefined;
      const { ofClass, isHoisted } = found.declaration;
      // An interface calls nothing, but a variable may hold any class.
      if (!ofClass && !isHoisted) return undefined;
      if (lineage.has(found.declaration)) continue;
      lineage.add(found.declaration);
      queue.push(...(ofClass?.bases ?? []).map((base) => declarationOf(found.path, base)));
    }
    return lineage;
  });

  return (path, owner, method) => {
    const lineage = lineageOf(`${path}\0${owner}`);
    const [own] = lineage ?? [];
    if (!own?.ofClass?.methods.includes(method)) return undefined;
    const meansAnother = ({ declaration, access }: Caller): boolean =>
      access.isOwn === true &&
      !lineage?.has(declaration) &&
      declaration.ofClass?.members.includes(method) === true;
    const spellings = [method, ...[...method].map((_, at) => `${method.slice(0, at + 1)}*`)];
    const callers = spellings
      .flatMap((name) => byName().get(name) ?? [])
      .filter((caller) => languageOf(caller.path) === languageOf(path) && !meansAnother(caller));
    // What only tests or overrides name is probably a hook that a framework calls.
    const showsItsUse = ({ path: user, access }: Caller): boolean =>
      access.inMethod !== method && !(own.ofClass?.isManaged && isTestCode(user));
    return callers.some(showsItsUse) ? callers : undefined;
  };
}

type Target = Pick<Use, 'name' | 'specifier'>;

/** Follows a name through imports and re-exports. */
function declarationFinder(
  links: Links,
  edgesFrom: (path: string) => Edge[],
): (path: string, target: Target) => Declared | undefined {
  const find = (
    path: string,
    { name, specifier }: Target,
    seen: Set<string>,
  ): Declared | undefined => {
    if (specifier === undefined) {
      const declaration = links.symbolsOf(path)?.declarations.find((item) => item.name === name);
      return declaration && { path, declaration };
    }
    const file = edgesFrom(path).find((edge) => edge.specifier === specifier)?.to;
    if (file === undefined || seen.has(`${file}\0${name}`)) return undefined;
    seen.add(`${file}\0${name}`);
    const offers = (links.symbolsOf(file)?.exports ?? []).flatMap((item) =>
      item.name === name ? item.target : item.name === '*' ? { ...item.target, name } : [],
    );
    return firstOf(offers, (offer) => find(file, offer, seen));
  };
  return (path, target) => find(path, target, new Set());
}
