import { sortedUnique } from '../base/collections.ts';
import type { FileEdits } from '../change/edits.ts';
import { memberEdits } from '../change/members.ts';
import type { Graph } from '../code/graph/graph.ts';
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
  const { path, status, oldPath, edits, edited } = file;
  const waves = edits?.flatMap((edit) => edit.waves);
  const hasEffects =
    edits?.some(({ name, waves }) => name === EFFECTS && waves.includes('runtime')) &&
    status !== 'added' &&
    !isTestCode(path);
  const unreadable = sources.skipReason(path) ? `it is ${sources.skipReason(path)}` : whyOpaque(sources.factsOf(path));
  const wholeFile = hasEffects
    ? 'code that runs as it loads changed'
    : !edits && edited && dialectOf(path)
      ? unreadable
      : undefined;
  const runs = waves ? waves.includes('runtime') || status === 'deleted' : edited;
  return {
    path,
    status,
    ...(oldPath && { oldPath }),
    symbols: sortedUnique(edits?.flatMap(({ name }) => symbolName(name) ?? []) ?? []),
    members: memberEdits(file).flatMap(({ owner, member }) => (member === '' ? [] : [`${owner}.${member}`])),
    effect: runs ? 'runtime' : edits?.length ? 'type' : 'none',
    ...(wholeFile && { wholeFile }),
  };
}
