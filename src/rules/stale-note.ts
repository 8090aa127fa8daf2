import type { Finding, Warning } from '../base/findings.ts';
import { fingerprintFor } from '../base/hash.ts';
import { isNoteFile } from '../base/own-files.ts';
import type { Change } from '../change/change.ts';

/** A note about code that has changed or gone may no longer be true. */
export async function judgeNotes(change: Change): Promise<{ findings: Finding[]; warnings: Warning[] }> {
  if (![...change.head.snapshot.entries.keys()].some(isNoteFile)) return { findings: [], warnings: [] };
  const { loadNotes } = await import('../notes/store.ts');
  const { notes, warnings } = await loadNotes(change.head);
  const expired = notes.filter(({ state }) => state !== 'current');
  const before = expired.length > 0 ? (await loadNotes(await change.base())).notes : [];
  const findings = expired.map(({ id, path, text, state, cites }): Finding => {
    const changed = cites.filter((cite) => cite.state === 'changed');
    const isInherited = before.some((note) => note.id === id && note.state !== 'current');
    return {
      rule: 'stale-note',
      severity: 'warning',
      message: `The code under a note ${state === 'gone' ? 'is gone' : 'has changed'}: "${text.length > 100 ? `${text.slice(0, 99)}…` : text}"`,
      evidence: [
        ...changed.map((cite) => ({ path: cite.path, line: cite.line, detail: cite.symbol ?? 'the cited lines' })),
        { path, line: 1, detail: 'the note' },
      ],
      fingerprint: fingerprintFor('stale-note', id),
      ...(isInherited && { inherited: true }),
      hint: `If it still holds, run \`toolkit notes confirm ${id}${state === 'gone' ? ' FILE#SYMBOL' : ''}\`. If not, \`toolkit notes remove ${id}\`.`,
    };
  });
  return { findings, warnings };
}
