import { memoize } from '../base/collections.ts';
import type { FileFacts, ImportFact } from '../plugins/languages/facts.ts';
import type { FileFunctions } from '../plugins/languages/functions.ts';
import type { LoadProgram } from '../plugins/languages/load-program.ts';
import {
  type Declaration,
  EFFECTS,
  type FileSymbols,
  type Fingerprint,
  type Use,
} from '../plugins/languages/symbols.ts';
import type { Project } from '../project/project.ts';
import { OWN_PACKAGE } from './graph/edges.ts';
import { readSources } from './readings.ts';
import { loadSources } from './sources.ts';

export interface Symbols extends FileSymbols {
  /** Why one declaration stands for all of the file, where it does. */
  opaque?: string;
}

const TASK = 'Following names';

/**
 * For those of `paths` that are source files. They are read only on need, since few commands want
 * them.
 */
export async function loadSymbols(
  project: Project,
  paths: Iterable<string>,
): Promise<(path: string) => Symbols | undefined> {
  const [{ factsOf }, read] = await Promise.all([
    loadSources(project),
    readSources(project, paths, 'symbols', TASK),
  ]);
  return memoize((path: string) => {
    const facts = read.has(path) ? factsOf(path) : undefined;
    return facts && completed(read.get(path) ?? false, facts);
  });
}

export function loadFingerprints(
  project: Project,
  paths: Iterable<string>,
): Promise<ReadonlyMap<string, Record<string, Fingerprint> | false>> {
  return readSources(project, paths, 'fingerprints', TASK);
}

/** False for a file with a syntax error, or in a language whose tests are not recorded. */
export function loadFunctions(
  project: Project,
  paths: Iterable<string>,
): Promise<ReadonlyMap<string, FileFunctions | false>> {
  return readSources(project, paths, 'functions', TASK);
}

export function loadBranchLines(
  project: Project,
  paths: Iterable<string>,
): Promise<ReadonlyMap<string, number[]>> {
  return readSources(project, paths, 'branches', TASK);
}

/** False for a file with a syntax error, or in a language whose loading is not followed. */
export function loadLoadPrograms(
  project: Project,
  paths: Iterable<string>,
): Promise<ReadonlyMap<string, LoadProgram | false>> {
  return readSources(project, paths, 'loading', TASK);
}

/**
 * An import that no declaration accounts for, such as a type in a comment, counts for the file as a
 * whole.
 */
function completed(symbols: FileSymbols | false, facts: FileFacts): Symbols {
  const { imports, lines } = facts;
  const loose = symbols ? imports.filter(({ inComment }) => inComment) : imports;
  const uses = loose.flatMap(({ specifier, names, line, kind }) =>
    (names.length > 0 ? names : ['*']).map(
      (name): Use => ({
        specifier,
        name,
        line,
        ...(kind === 'type' && { asType: true, inBody: true }),
      }),
    ),
  );
  if (!symbols) {
    const declaration: Declaration = {
      name: EFFECTS,
      ranges: [[1, lines]],
      uses: [...uses, { specifier: OWN_PACKAGE, name: '*', line: 1 }],
    };
    return {
      declarations: [declaration],
      exports: [],
      mayExportMore: true,
      opaque: whyOpaque(facts),
    };
  }
  const declarations = withCalledImports(symbols.declarations, imports);
  if (uses.length > 0) declarations.push({ name: EFFECTS, ranges: [], uses });
  return { ...symbols, declarations };
}

/** A call such as `import_module('a')` binds no name, so the declaration around it uses it all. */
function withCalledImports(declarations: Declaration[], imports: ImportFact[]): Declaration[] {
  const called = imports.filter(({ optional, kind }) => optional && kind === 'deferred');
  return declarations.map((declaration) => {
    const { ranges, uses } = declaration;
    const unrecorded = called.filter(
      ({ line, specifier }) =>
        ranges.some(([first, last]) => first <= line && line <= last) &&
        !uses.some((use) => use.specifier === specifier),
    );
    if (unrecorded.length === 0) return declaration;
    const more = unrecorded.map(({ specifier, line }) => ({ specifier, name: '*', line }));
    return { ...declaration, uses: [...uses, ...more] };
  });
}

export function whyOpaque(facts: FileFacts | undefined): string {
  return facts?.problem ? 'it could not be parsed' : 'its names are not followed';
}
