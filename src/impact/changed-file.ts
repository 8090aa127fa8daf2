import { sortedUnique } from '../base/collections.ts';
import type { FileEdits } from '../change/edits.ts';
import { memberEdits } from '../change/members.ts';
import type { Graph } from '../code/graph/graph.ts';
import type { Sources } from '../code/sources.ts';
import { whyOpaque } from '../code/symbols.ts';
import type { FileChange } from '../git/repository.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import { symbolName } from './dependents.ts';

export interface ChangedFile {
  path: string;
  status: FileChange['status'];
  oldPath?: string;
  /** The declarations and exports that changed. */
  symbols: string[];
  /** As `Class.member`. */
  members: string[];
  /** `none` for comments, formatting and pure moves. */
  effect: 'runtime' | 'type' | 'none';
  /** Why all of it counts as changed. */
  wholeFile?: string;
}

export function describeChange(file: FileEdits, { sources }: Graph): ChangedFile {
  const { path, status, oldPath, edits } = file;
  const wholeFile = whyWholeFile(file, sources);
  return {
    path,
    status,
    ...(oldPath && { oldPath }),
    symbols: sortedUnique(edits?.flatMap(({ name }) => symbolName(name) ?? []) ?? []),
    members: memberEdits(file).flatMap(({ owner, member }) =>
      member === '' ? [] : [`${owner}.${member}`],
    ),
    effect: effectOf(file),
    ...(wholeFile && { wholeFile }),
  };
}

function effectOf({ status, edits, edited }: FileEdits): ChangedFile['effect'] {
  if (!edits) return edited ? 'runtime' : 'none';
  if (status === 'deleted' || edits.some(({ waves }) => waves.includes('runtime')))
    return 'runtime';
  return edits.length > 0 ? 'type' : 'none';
}

function whyWholeFile(
  { path, status, edits, edited }: FileEdits,
  sources: Sources,
): string | undefined {
  const hasEffects = edits?.some(
    ({ name, waves }) => name === EFFECTS && waves.includes('runtime'),
  );
  if (hasEffects && status !== 'added' && !isTestCode(path))
    return 'code that runs as it loads changed';
  if (edits || !edited || !dialectOf(path)) return undefined;
  const reason = sources.skipReason(path);
  return reason ? `it is ${reason}` : whyOpaque(sources.factsOf(path));
}
