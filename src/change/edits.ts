import { groupBy } from '../base/collections.ts';
import { type FileEdges, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadFingerprints, loadSymbols, type Symbols } from '../code/symbols.ts';
import type { FileChange } from '../git/repository.ts';
import type { Wave } from '../impact/spread.ts';
import type { Declaration, Fingerprint, Use } from '../plugins/languages/symbols.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

/** One version of a changed source file. */
export interface Version {
  path: string;
  symbols: Symbols;
  fingerprints: Record<string, Fingerprint>;
  /** What a use points at, in words that are equal in both versions when it points at the same thing. */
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
  /** Set where any of its members may now use something else, which no hash of their text would show. */
  isRedirected?: boolean;
}

export interface FileEdits extends FileChange {
  before?: Version | undefined;
  after?: Version | undefined;
  /** Undefined where the file cannot be compared name by name, so that all of it counts as changed. */
  edits?: Edit[] | undefined;
}

/** Compares syntax trees, not lines: a moved, reformatted or newly commented declaration is the same one. */
export async function findEdits(change: Change, files: readonly FileChange[]): Promise<FileEdits[]> {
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
        versions.set(path, { path, symbols: own, fingerprints: hashes, meaningOf: meanings(edgesOf(path), formerly) });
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
    const [before, after] = [befores.get(file.oldPath ?? file.path), afters.get(file.path)];
    const isComparable = (before || file.status === 'added') && (after || file.status === 'deleted');
    return { ...file, before, after, edits: isComparable ? editsBetween(before, after) : undefined };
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
  return version && Object.hasOwn(version.fingerprints, name) ? version.fingerprints[name] : undefined;
}

function editsBetween(before: Version | undefined, after: Version | undefined): Edit[] {
  const edits: Edit[] = [];
  const [was, is] = [before, after].map((version) =>
    groupBy(version?.symbols.declarations ?? [], ({ name }) => name),
  ) as [Map<string, Declaration[]>, Map<string, Declaration[]>];
  for (const name of new Set([...is.keys(), ...was.keys()])) {
    const [old, now] = [fingerprintOf(before, name), fingerprintOf(after, name)];
    if (!old && !now) continue;
    const pointsElsewhere = (counts: (use: Use) => boolean): boolean => {
      const [then, today] = [[before, was] as const, [after, is] as const].map(([version, declarations]) =>
        (declarations.get(name) ?? [])
          .flatMap(({ uses }) => uses.filter(counts).map((use) => version?.meaningOf(use)))
          .sort()
          .join('\n'),
      );
      return then !== today;
    };
    const waves: Wave[] = [];
    if ((old?.runtime ?? '') !== (now?.runtime ?? '') || pointsElsewhere(({ asType }) => !asType))
      waves.push('runtime');
    if (old?.surface !== now?.surface || pointsElsewhere(({ inBody }) => !inBody)) waves.push('type');
    const line = (is.get(name) ?? was.get(name))?.[0]?.ranges[0]?.[0] ?? 1;
    if (waves.length > 0 || old?.whole !== now?.whole)
      edits.push({
        kind: 'declaration',
        name,
        line,
        waves,
        isGone: !now,
        isRedirected: redirected(before, after, name),
      });
  }
  return [...edits, ...exportEdits(before, after)];
}

/** Exports that came, went or now stand for something else. */
function exportEdits(before: Version | undefined, after: Version | undefined): Edit[] {
  const [was, is] = [before, after].map((version) => groupBy(version?.symbols.exports ?? [], ({ name }) => name));
  return [...new Set([...(is?.keys() ?? []), ...(was?.keys() ?? [])])].flatMap((name): Edit[] => {
    const [then, today] = [[before, was] as const, [after, is] as const].map(([version, exports]) =>
      [...new Set(exports?.get(name)?.map(({ target }) => `${version?.meaningOf(target)}${target.asType ?? ''}`))]
        .sort()
        .join('\n'),
    );
    const line = (is?.get(name) ?? was?.get(name))?.[0]?.target.line ?? 1;
    return then === today ? [] : [{ kind: 'export', name, line, waves: ['runtime', 'type'], isGone: !is?.has(name) }];
  });
}

/** Whether a declaration stopped pointing at something. That may be an edit, or an import that now leads elsewhere. */
function redirected(before: Version | undefined, after: Version | undefined, name: string): boolean {
  const usesOf = (version: Version | undefined): Use[] =>
    version?.symbols.declarations.find((item) => item.name === name)?.uses ?? [];
  const [then, today] = [before, after].map(
    (version) => new Set(usesOf(version).map((use) => version?.meaningOf(use))),
  );
  return [...(then ?? [])].some((meaning) => !today?.has(meaning));
}
