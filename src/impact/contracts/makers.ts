import { type FileEdits, fingerprintOf } from '../../change/edits.ts';
import type { Links } from '../../code/links.ts';
import { loadFingerprints } from '../../code/symbols.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { DeclaredShape, Shape } from '../../plugins/languages/shapes.ts';
import type { Project } from '../../project/project.ts';

/**
 * Who makes the values of a type. The others only read them, so one direction of change is of no
 * concern to each. `only-users` is for a type that the owner is seen to take and never to make.
 */
export type Maker = 'owner' | 'users' | 'only-users';

/** By convention, users write the first kind, and the owner works the second out from it. */
const WRITTEN_ENDINGS = ['Options', 'Props', 'Config', 'Params', 'Settings'];
const DERIVED_STARTS = ['Resolved', 'Normalized', 'Internal'];
/** By convention these are handed to users, mostly by code that does not name their type. */
const GIVEN_ENDINGS = ['Event', 'Context', 'Result', 'Response', 'State', 'Instance'];
/** A record that goes both in and out is written by hand too, up to about this size. */
const MOST_MEMBERS_BY_HAND = 6;
/** Nobody writes out this many. Such a type, like an `EventMap`, is a table to look types up in. */
const LEAST_REQUIRED_IN_TABLE = 20;
/** Enough to see how a type is used, and few enough to read. */
const MOST_IMPORTERS = 20;

export type NamedShape = DeclaredShape & { name: string };

/** Those of the changed files, and of the product's files that import a changed type. */
export async function declarationsAround(
  project: Project,
  files: readonly FileEdits[],
  links: Links,
): Promise<NamedShape[]> {
  const importers = files.flatMap(({ path, after, edits = [] }) => {
    const types = edits
      .map(({ name }) => name)
      .filter((name) => fingerprintOf(after, name)?.contract.isType);
    return links
      .importersOf(path)
      .filter(
        ({ from, names, typeNames = [] }) =>
          isProduct(from) && [...names, ...typeNames].some((name) => types.includes(name)),
      )
      .map(({ from }) => from);
  });
  const unchanged = [...new Set(importers)].filter(
    (path) => !files.some((file) => file.path === path),
  );
  const around = await loadFingerprints(project, unchanged.slice(0, MOST_IMPORTERS));
  return [
    ...files.map(({ path, after }) => isProduct(path) && after?.fingerprints),
    ...around.values(),
  ]
    .flatMap((fingerprints) => Object.entries(fingerprints || {}))
    .map(([name, { contract }]) => ({ name, ...contract }));
}

/**
 * A type is its owner's where these declarations hand out its values: as a result, as a variable,
 * or by implementing it.
 */
export function makerFinder(declarations: readonly NamedShape[]): (name: string) => Maker {
  const made = new Set<string>();
  const taken = new Set<string>();
  const visit = (shape: Shape, into: Set<string>, opposite: Set<string>): void => {
    if (shape.kind === 'named') into.add(shape.name);
    for (const part of partsOf(shape)) visit(part, into, opposite);
    for (const { parameters } of shape.kind === 'function' ? shape.signatures : [])
      for (const parameter of parameters) visit(parameter.shape, opposite, into);
  };
  const types = new Map<string, Shape>();
  for (const { name, shape, isType } of declarations) {
    if (isType) types.set(name, shape);
    else visit(shape, made, taken);
    if (isType && isNamedAsWritten(name)) taken.add(name);
  }
  const takenDirectly = new Set(taken);
  const givenToCallbacks = new Set<string>();
  // The callbacks in a type that is taken are given their arguments.
  for (const name of taken) {
    const shape = types.get(name);
    if (shape) visit(shape, taken, givenToCallbacks);
  }
  for (const name of givenToCallbacks) made.add(name);
  // A set visits what is added while it is read, so the parts of parts are found too.
  for (const name of made) {
    const shape = types.get(name);
    if (shape) visit(shape, made, taken);
  }
  return (name) => {
    if (name.endsWith('Map') || isTable(types.get(name))) return 'owner';
    if (GIVEN_ENDINGS.some((ending) => name.endsWith(ending))) return 'owner';
    if (!made.has(name)) return taken.has(name) ? 'only-users' : 'users';
    if (isNamedAsWritten(name)) return 'users';
    if (givenToCallbacks.has(name) && !takenDirectly.has(name)) return 'owner';
    return taken.has(name) && isSmallRecord(types.get(name)) ? 'users' : 'owner';
  };
}

function isNamedAsWritten(name: string): boolean {
  return (
    WRITTEN_ENDINGS.some((ending) => name.endsWith(ending)) &&
    !DERIVED_STARTS.some((start) => name.startsWith(start))
  );
}

function isTable(shape: Shape | undefined): boolean {
  const members = shape?.kind === 'object' ? shape.members : [];
  return members.filter(({ isOptional }) => !isOptional).length >= LEAST_REQUIRED_IN_TABLE;
}

function isSmallRecord(shape: Shape | undefined): boolean {
  if (shape?.kind !== 'object' || shape.bases.length > 0) return false;
  const { members } = shape;
  return (
    members.length <= MOST_MEMBERS_BY_HAND &&
    members.every((member) => member.shape.kind !== 'function')
  );
}

function partsOf(shape: Shape): Shape[] {
  switch (shape.kind) {
    case 'named':
    case 'built-in':
      return shape.args;
    case 'union':
      return shape.options;
    case 'function':
      return shape.signatures.map(({ result }) => result);
    case 'object':
      return [
        ...shape.bases,
        ...(shape.implemented ?? []),
        ...shape.members.map((member) => member.shape),
      ];
    default:
      return [];
  }
}
