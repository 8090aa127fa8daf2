import type { Links } from '../../code/links.ts';
import type { Shape } from '../../plugins/languages/shapes.ts';
import { spread } from '../spread.ts';
import type { Suspect } from './changed-exports.ts';
import { type Declarations, declarationOf, type Export, expand } from './declarations.ts';

const MOST_GENERATIONS = 4;
/** Python counts every use as one in a body, so a base is known by standing this near the top. */
const HEADER_LINES = 3;

/** A public type or class that has a changed member only by inheriting it. */
export async function publicHeirOf(
  suspect: Suspect,
  side: Declarations,
  links: Links,
  publicNamesOf: (offered: Export) => Promise<Export[]>,
): Promise<{ heir: Export; name: string } | undefined> {
  const { target } = suspect;
  if (target?.member === undefined) return undefined;
  for (const candidate of builtOn(target.path, target.owner, links)) {
    const [offered] = await publicNamesOf(candidate);
    if (!offered) continue;
    let isHeir: boolean;
    do {
      const heir = side.exported(candidate);
      isHeir = heir?.shape !== undefined && inherits(heir.shape, suspect);
    } while (await side.readMissing());
    const name = offered.symbol === 'default' ? side.exported(candidate)?.name : offered.symbol;
    if (isHeir && name !== undefined) return { heir: candidate, name };
  }
  return undefined;
}

/** The exports whose heads name a declaration, or name another that does. Nothing is read. */
function builtOn(path: string, name: string, links: Links): Export[] {
  const found = new Map<string, Export[]>();
  let parents = [{ path, name }];
  for (let generation = 0; generation < MOST_GENERATIONS; generation++) {
    const steps = spread(
      links,
      parents.map(({ path, name }) => ({ path, name, kind: 'declaration', wave: 'type', line: 1 })),
      ({ hops }) => hops === 0,
    );
    parents = [];
    for (const step of steps) {
      const key = `${step.path}\0${step.name}`;
      if (step.hops === 0 || step.kind !== 'declaration' || found.has(key)) continue;
      const { declarations = [], exports = [] } = links.symbolsOf(step.path) ?? {};
      const top = declarations.find((item) => item.name === step.name)?.ranges[0]?.[0] ?? 0;
      if (step.isEnd && step.line - top > HEADER_LINES) continue;
      const own = exports.filter(({ target }) => target.name === step.name);
      found.set(
        key,
        own.map((item) => ({ path: step.path, symbol: item.name })),
      );
      parents.push(step);
    }
  }
  return [...found.values()].flat();
}

function inherits(shape: Shape, suspect: Suspect, hops = 0): boolean {
  const { target, row } = suspect;
  const further = (next: Shape | undefined): boolean =>
    next !== undefined && hops < 3 * MOST_GENERATIONS && inherits(next, suspect, hops + 1);
  if (shape.kind === 'object')
    return !shape.members.some(({ name }) => name === target?.member) && shape.bases.some(further);
  if (shape.kind !== 'named') return false;
  const declaration = declarationOf(shape);
  if (declaration) {
    const isOwner = declaration.path === target?.path && declaration.name === target.owner;
    return isOwner || further(declaration.shape);
  }
  const [source, keys] = shape.args;
  const isListed = keys !== undefined && hasLiteral(expand(keys), target?.member);
  switch (shape.name) {
    case 'Omit':
      return !isListed && further(source);
    case 'Pick':
      return isListed && further(source);
    case 'Partial':
      // A new member is optional there.
      return row.before !== undefined && further(source);
    default:
      return ['Readonly', 'Required'].includes(shape.name) && further(source);
  }
}

function hasLiteral(shape: Shape, value: string | undefined): boolean {
  if (shape.kind === 'union') return shape.options.some((option) => hasLiteral(option, value));
  return shape.kind === 'built-in' && shape.value === value;
}
