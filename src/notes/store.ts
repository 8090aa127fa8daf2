import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import type { Warning } from '../base/findings.ts';
import { digest } from '../base/hash.ts';
import { isNoteFile, NOTES_FOLDER } from '../base/own-files.ts';
import { nameOf } from '../base/paths.ts';
import { collectBlobs } from '../git/objects.ts';
import { readOwnText, safeLocation } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { type Citation, locate } from './anchors.ts';
import { noteText, parseNote, type Relation, type StoredNote } from './note.ts';

export interface Note {
  id: string;
  /** The note's own file. */
  path: string;
  text: string;
  /** From the first citation to the second. */
  relation?: Relation;
  /** The worst state of its citations. */
  state: Citation['state'];
  cites: Citation[];
}

export function notePath(id: string): string {
  return `${NOTES_FOLDER}/${id}.yml`;
}

/**
 * The id comes from what the note says, so two writers meet in one file only when they write the
 * same note.
 */
export function idOf({ text, relation, cites }: StoredNote): string {
  return digest(
    text,
    relation ?? '',
    ...cites.map(({ path, symbol, line }) => `${path}#${symbol ?? line}`),
  ).slice(0, 12);
}

export async function readStored({
  snapshot,
}: Project): Promise<{ stored: Map<string, StoredNote>; warnings: Warning[] }> {
  const stored = new Map<string, StoredNote>();
  const warnings: Warning[] = [];
  const paths = [...snapshot.entries.keys()].filter(isNoteFile).sort();
  const contents = await collectBlobs(
    snapshot,
    paths.flatMap((path) => snapshot.entries.get(path)?.id ?? []),
  );
  for (const path of paths) {
    const entry = snapshot.entries.get(path);
    const content = entry?.kind === 'file' ? contents.get(entry.id) : undefined;
    const note = content ? parseNote(content) : 'it is no readable file';
    if (typeof note === 'string')
      warnings.push({ path, message: `this note is not read: ${note}` });
    else stored.set(nameOf(path).replace(/\.yml$/, ''), note);
  }
  return { stored, warnings };
}

export async function describeNote(
  project: Project,
  id: string,
  { text, relation, cites: anchors }: StoredNote,
): Promise<Note> {
  const cites: Citation[] = [];
  for (const anchor of anchors) cites.push(await locate(project, anchor));
  const state =
    (['gone', 'changed'] as const).find((worst) => cites.some((cite) => cite.state === worst)) ??
    'current';
  return { id, path: notePath(id), text, ...(relation && { relation }), state, cites };
}

export async function loadNotes(project: Project): Promise<{ notes: Note[]; warnings: Warning[] }> {
  const { stored, warnings } = await readStored(project);
  const notes: Note[] = [];
  for (const [id, note] of stored) notes.push(await describeNote(project, id, note));
  return { notes, warnings };
}

export function writeNote(root: string, id: string, note: StoredNote): void {
  const file = safeLocation(root, notePath(id));
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, noteText(note, readOwnText(root, notePath(id))));
}

export function hasNoteFile(root: string, id: string): boolean {
  return /^[\w.-]+$/.test(id) && existsSync(safeLocation(root, notePath(id)));
}

export function deleteNote(root: string, id: string): void {
  rmSync(safeLocation(root, notePath(id)), { force: true });
}
