import type { NonEmpty } from '../base/collections.ts';
import { groupBy, sortedUnique } from '../base/collections.ts';
import { type FileEdges, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadFingerprints, loadSymbols, type Symbols } from '../code/symbols.ts';
import type { FileChange } from '../git/repository.ts';
import type { Declaration, Exported, Fingerprint, Use } from '../plugins/languages/symbols.ts';
import { isParentPackages } from '../plugins/languages/symbols.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';
import { reordered } from './order.ts';

/** `runtime`: what runs may differ. `type`: what is compiled against may. */
export type Wave = 'runtime' | 'type';

/** One version of a changed source file. */
export interface Version {
  path: string;
  symbols: Symbols;
  fingerprints: Record<string, Fingerprint>;
  /**
   * What a use points at, in words that are equal in both versions when it points at the same
   * thing.
   */
  meaningOf(use: Use): string;
}

export interface Edit {
  kind: 'declaration' | 'export';
  name: string;
  line: number;
  /** Empty for an edit that nobody else can notice, such as a cast inside a function. */
  waves: Wave[];
  /** Set where only the base has it, so that `line` is the base's. */
  isGone?: boolean;
  /**
   * Set where any of its members may now use something else, which no hash of their text would
   * show.
   */
  isRedirected?: boolean;
}

export interface FileEdits extends FileChange {
  before?: Version | undefined;
  after?: Version | undefined;
  /**
   * Undefined where the file cannot be compared name by name, so that all of it counts as changed.
   */
  edits?: Edit[] | undefined;
}

/**
 * Compares syntax trees, not lines: a reformatted or newly commented declaration is the same one,
 * and so is a moved one where the order does not matter.
 */
export async function findEdits(
  change: Change,
  files: readonly FileChange[],
): Promise<FileEdits[]> {
  const [base, moves] = await Promise.all([change.base(), findMoves(change)]);
  const versionsOf = async (
    project: Change['head'],
    paths: string[],
    formerly: (path: string) => string,
  ): Promise<Map<string, Version>> => {
    const [symbolsOf, fingerprints, edgesOf] = await Promise.all([
      loadSymbols(project, paths),
      loadFingerprints(project, paths),
      loadEdgeFinder(project),
    ]);
    const versions = new Map<string, Version>();
    for (const [path, hashes] of fingerprints) {
      const own = symbolsOf(path);
      if (hashes && own)
        versions.set(path, {
          path,
          symbols: own,
          fingerprints: hashes,
          meaningOf: meanings(edgesOf(path), formerly),
        });
    }
    return versions;
  };
  const [befores, afters] = await Promise.all([
    versionsOf(
      base,
      files.map(({ path, oldPath }) => oldPath ?? path),
      (path) => path,
    ),
    versionsOf(
      change.head,
      files.map(({ path }) => path),
      (path) => moves.get(path) ?? path,
    ),
  ]);
  return files.map((file) => {
    const before = befores.get(file.oldPath ?? file.path);
    const after = afters.get(file.path);
    const isComparable =
      (before || file.status === 'added') && (after || file.status === 'deleted');
    return {
      ...file,
      before,
      after,
      edits: isComparable ? editsBetween(before, after) : undefined,
    };
  });
}

function meanings({ edges }: FileEdges, formerly: (path: string) => string): Version['meaningOf'] {
  const targets = groupBy(edges, ({ specifier }) => specifier);
  return ({ name, specifier, member }) => {
    if (specifier === undefined) return name;
    const files = new Set(targets.get(specifier)?.map(({ to }) => formerly(to)) ?? [specifier]);
    return [...[...files].sort(), name, member].join('\0');
  };
}

export function fingerprintOf(version: Version | undefined, name: string): Fingerprint | undefined {
  return version && Object.hasOwn(version.fingerprints, name)
    ? version.fingerprints[name]
    : undefined;
}

function editsBetween(before: Version | undefined, after: Version | undefined): Edit[] {
  const edits: Edit[] = [];
  const was = declarationsOf(before);
  const is = declarationsOf(after);
  const moved = before && after ? reordered(before.symbols, after.symbols) : new Set();
  for (const name of new Set([...is.keys(), ...was.keys()])) {
    const old = fingerprintOf(before, name);
    const now = fingerprintOf(after, name);
    if (!old && !now) continue;
    const pointsElsewhere = (counts: (use: Use) => boolean): boolean =>
      targetsOf(before, was.get(name), counts) !== targetsOf(after, is.get(name), counts);
    const runsDifferently =
      (old?.runtime ?? '') !== (now?.runtime ?? '') ||
      pointsElsewhere(({ asType }) => !asType) ||
      moved.has(name);
    const waves: Wave[] = [];
    if (runsDifferently) waves.push('runtime');
    if (old?.surface !== now?.surface || pointsElsewhere(({ inBody }) => !inBody))
      waves.push('type');
    if (waves.length === 0 && old?.whole === now?.whole) continue;

    const line = (is.get(name) ?? was.get(name))?.[0].ranges[0]?.[0] ?? 1;
    edits.push({
      kind: 'declaration',
      name,
      line,
      waves,
      isGone: !now,
      isRedirected: moved.has(name) || redirected(before, after, name),
    });
  }
  return [...edits, ...exportEdits(before, after)];
}

function declarationsOf(version: Version | undefined): Map<string, NonEmpty<Declaration>> {
  return groupBy(version?.symbols.declarations ?? [], ({ name }) => name);
}

/** What the uses that count point at, as one text. */
function targetsOf(
  version: Version | undefined,
  declarations: Declaration[] | undefined,
  counts: (use: Use) => boolean,
): string {
  const uses = declarations?.flatMap((declaration) => declaration.uses.filter(counts)) ?? [];
  // Every import of a Python module loads its packages, which says nothing about this file.
  return uses
    .filter(({ specifier }) => !isParentPackages(specifier))
    .map((use) => version?.meaningOf(use))
    .sort()
    .join('\n');
}

/** Exports that came, went or now stand for something else. */
function exportEdits(before: Version | undefined, after: Version | undefined): Edit[] {
  const was = groupBy(before?.symbols.exports ?? [], ({ name }) => name);
  const is = groupBy(after?.symbols.exports ?? [], ({ name }) => name);
  const meaningOf = (version: Version | undefined, exports: Exported[] = []): string =>
    sortedUnique(
      exports.map(({ target }) => `${version?.meaningOf(target)}${target.asType ?? ''}`),
    ).join('\n');
  return [...new Set([...is.keys(), ...was.keys()])].flatMap((name): Edit[] => {
    if (meaningOf(before, was.get(name)) === meaningOf(after, is.get(name))) return [];
    const line = (is.get(name) ?? was.get(name))?.[0].target.line ?? 1;
    return [{ kind: 'export', name, line, waves: ['runtime', 'type'], isGone: !is.has(name) }];
  });
}

/**
 * Whether a declaration stopped pointing at something. That may be an edit, or an import that now
 * leads elsewhere.
 */
function redirected(
  before: Version | undefined,
  after: Version | undefined,
  name: string,
): boolean {
  const meaningsIn = (version: Version | undefined): string[] => {
    const declaration = version?.symbols.declarations.find((item) => item.name === name);
    return version && declaration ? declaration.uses.map(version.meaningOf) : [];
  };
  const today = new Set(meaningsIn(after));
  return meaningsIn(before).some((meaning) => !today.has(meaning));
}
