import { firstOf, isRecord, memoize } from '../../base/collections.ts';
import { loadEdgeFinder } from '../../code/graph/edges.ts';
import { loadOffers, type Offer } from '../../code/offered-names.ts';
import { loadSources } from '../../code/sources.ts';
import { loadFingerprints, loadSymbols, type Symbols } from '../../code/symbols.ts';
import type { DeclaredShape, Named, Shape } from '../../plugins/languages/shapes.ts';
import { type Fingerprint, submodule } from '../../plugins/languages/symbols.ts';
import type { Project } from '../../project/project.ts';

export interface Export {
  path: string;
  /** `*` for the whole module. */
  symbol: string;
}

export interface Declaration extends DeclaredShape {
  path: string;
  name: string;
  ranges: [number, number][];
  isExported: boolean;
  /** The hash of its syntax tree, without its name. */
  hash: string;
}

/** A name in a shape, with the file in which it is written. */
export interface Reference extends Named {
  home?: { side: Declarations; path: string };
}

/**
 * The declarations of one snapshot. Few files are ever needed, so one that has not been read gives
 * nothing and is noted: call `readMissing`, and ask again.
 */
export interface Declarations {
  hasFile(path: string): boolean;
  offerOf(path: string): Offer;
  /** Where a name comes from, through every re-export. It needs no reading. */
  originOf(offered: Export): Export;
  exported(offered: Export): Declaration | undefined;
  declaredIn(path: string, name: string): Declaration | undefined;
  importedBy(path: string, name: string): Declaration | undefined;
  /** False where nothing was missing. */
  readMissing(): Promise<boolean>;
}

export interface Sides {
  before: Declarations;
  after: Declarations;
}

export interface ReadFile {
  symbols: Symbols;
  fingerprints: Record<string, Fingerprint>;
}

/** Longer chains of re-exports are loops. */
const MOST_HOPS = 20;

export async function openDeclarations(
  project: Project,
  known: ReadonlyMap<string, ReadFile>,
): Promise<Declarations> {
  const [offerOf, { factsOf }, edgesOf] = await Promise.all([
    loadOffers(project),
    loadSources(project),
    loadEdgeFinder(project),
  ]);
  const files = new Map<string, ReadFile | undefined>(known);
  const missing = new Set<string>();
  const fileAt = (path: string): ReadFile | undefined => {
    if (!files.has(path)) missing.add(path);
    return files.get(path);
  };
  const targetOf = (path: string, specifier: string | undefined): string | undefined =>
    edgesOf(path).edges.find((edge) => edge.specifier === specifier)?.to;
  const declarationsOf = memoize((path: string) =>
    memoize((name: string) => declarationIn(files.get(path), name, { side, path })),
  );

  const side: Declarations = {
    hasFile: (path) => project.snapshot.entries.has(path),
    offerOf,
    originOf(offered) {
      let { path, symbol } = offered;
      for (let hops = 0; hops < MOST_HOPS && symbol !== '*'; hops++) {
        path = offerOf(path).names.get(symbol) ?? path;
        const from = factsOf(path)?.exports.find(({ name }) => name === symbol)?.from;
        if (!from) break;
        const asModule = targetOf(path, submodule(from.specifier, from.name));
        const next = asModule ?? targetOf(path, from.specifier);
        if (next === undefined) break;
        path = next;
        symbol = asModule ? '*' : from.name;
      }
      return { path, symbol };
    },
    exported(offered) {
      const { path, symbol } = side.originOf(offered);
      const target = fileAt(path)?.symbols.exports.find(({ name }) => name === symbol)?.target;
      if (!target || target.specifier !== undefined) return undefined;
      const own = side.declaredIn(path, target.name);
      // `module.exports = { a }` and `export default a` stand for the declaration that they name.
      if (own?.shape.kind !== 'named' || !standsForExport(own.name)) return own;
      return side.declaredIn(path, own.shape.name) ?? own;
    },
    declaredIn: (path, name) => fileAt(path) && declarationsOf(path)(name),
    importedBy(path, name) {
      const symbol = name.slice(name.lastIndexOf('.') + 1);
      const uses = fileAt(path)?.symbols.declarations.flatMap((item) => item.uses) ?? [];
      return firstOf(uses, (use) => {
        const from = use.name === symbol ? targetOf(path, use.specifier) : undefined;
        return from === undefined ? undefined : side.exported({ path: from, symbol });
      });
    },
    async readMissing() {
      const paths = [...missing];
      missing.clear();
      if (paths.length === 0) return false;
      const symbolsOf = await loadSymbols(project, paths);
      const all = await loadFingerprints(project, paths);
      for (const path of paths) {
        const symbols = symbolsOf(path);
        const fingerprints = all.get(path);
        files.set(path, symbols && fingerprints ? { symbols, fingerprints } : undefined);
      }
      return true;
    },
  };
  return side;
}

/** A declaration that has no name of its own, since an expression is exported. */
export function standsForExport(name: string): boolean {
  return name === 'default' || name.startsWith('exports.');
}

function declarationIn(
  file: ReadFile | undefined,
  name: string,
  home: NonNullable<Reference['home']>,
): Declaration | undefined {
  const fingerprint = file && Object.hasOwn(file.fingerprints, name) && file.fingerprints[name];
  if (!fingerprint) return undefined;
  const withHome = (shape: Shape): Reference | undefined =>
    shape.kind === 'named' ? { ...shape, args: rewrite(shape.args, withHome), home } : undefined;
  return {
    ...rewrite(fingerprint.contract, withHome),
    path: home.path,
    name,
    ranges: file.symbols.declarations.find((item) => item.name === name)?.ranges ?? [],
    isExported: file.symbols.exports.some(({ target }) => target.name === name),
    hash: fingerprint.whole,
  };
}

/** A copy in which each shape for which `replace` gives another is replaced. */
function rewrite<Value>(value: Value, replace: (shape: Shape) => Shape | undefined): Value {
  const copy = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(copy);
    if (!isRecord(part) || 'side' in part) return part;
    const replaced = 'kind' in part ? replace(part as unknown as Shape) : undefined;
    const entries = Object.entries(part);
    return replaced ?? Object.fromEntries(entries.map(([key, inner]) => [key, copy(inner)]));
  };
  return copy(value) as Value;
}

export function declaredBeside({ home, name }: Reference): Declaration | undefined {
  return home?.side.declaredIn(home.path, name);
}

export function declarationOf(reference: Reference): Declaration | undefined {
  const { home, name } = reference;
  return declaredBeside(reference) ?? home?.side.importedBy(home.path, name);
}

/** What a name stands for, with its type arguments filled in. Other shapes stay as they are. */
export function expand(start: Shape): Shape {
  let shape = start;
  for (let hops = 0; hops < MOST_HOPS && shape.kind === 'named'; hops++) {
    const { args } = shape;
    const declaration = declarationOf(shape);
    if (!declaration || declaration.shape.kind === 'any') break;
    const { typeParameters } = declaration;
    shape = declaration.shape;
    if (typeParameters)
      shape = rewrite(shape, (inner) =>
        inner.kind === 'variable' ? args[typeParameters.indexOf(inner.name)] : undefined,
      );
  }
  return shape;
}
