import type { Warning } from '../base/findings.ts';
import { isNoteFile } from '../base/own-files.ts';
import type { Note } from '../notes/store.ts';
import { perProject } from '../project/project.ts';
import type { Problem, Rule } from './rule.ts';

const LONGEST_QUOTE = 100;

/** A note about code that has changed or gone may no longer be true. */
export const rule: Rule = {
  async judge(change) {
    const expired = (await notesOf(change.head)).notes.filter(({ state }) => state !== 'current');
    if (expired.length === 0) return [];
    const { notes: before } = await notesOf(await change.base());
    return expired.map((note) => {
      const isInherited = before.some(({ id, state }) => id === note.id && state !== 'current');
      return { ...problemOf(note), ...(isInherited && { inherited: true }) };
    });
  },

  warnings: async ({ head }) => (await notesOf(head)).warnings,
};

const notesOf = perProject(async (project): Promise<{ notes: Note[]; warnings: Warning[] }> => {
  if (![...project.snapshot.entries.keys()].some(isNoteFile)) return { notes: [], warnings: [] };
  return (await import('../notes/store.ts')).loadNotes(project);
});

function problemOf({ id, path, text, state, cites }: Note): Problem {
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
  const changed = cites.filter((cite) => cite.state === 'changed');
  const confirm = `toolkit notes confirm ${id}${state === 'gone' ? ' FILE#SYMBOL' : ''}`;
  return {
    identity: [id],
    message: `The code under a note ${state === 'gone' ? 'is gone' : 'has changed'}: "${quote}"`,
    evidence: [
      ...changed.map((cite) => ({
        path: cite.path,
        line: cite.line,
        detail: cite.symbol ?? 'the cited lines',
      })),
      { path, line: 1, detail: 'the note' },
    ],
    hint: `If it still holds, run \`${confirm}\`. If not, \`toolkit notes remove ${id}\`.`,
  };
}
