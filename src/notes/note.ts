import { isUtf8 } from 'node:buffer';
import { parse, parseDocument, stringify } from 'yaml';
import { z } from 'zod';
import { errorMessage } from '../base/errors.ts';
import { decodeText } from '../base/text.ts';

export const RELATIONS = ['depends_on', 'calls', 'owns'] as const;
export const FORMAT_VERSION = 1;

const line = z.int().min(1);

const anchorSchema = z.looseObject({
  path: z.string(),
  /** Absent when it cites lines. */
  symbol: z.string().optional(),
  line,
  endLine: line,
  /** Of cited lines: how the first begins, by which they are found again. */
  begins: z.string().optional(),
  hash: z.coerce.string(),
});

const noteSchema = z.looseObject({
  formatVersion: z.literal(FORMAT_VERSION),
  text: z.string(),
  /** From the first anchor to the second. */
  relation: z.enum(RELATIONS).optional(),
  cites: z.array(anchorSchema).min(1),
});

/** The code that a note is about, as it was when the note was written or last confirmed. */
export type Anchor = z.infer<typeof anchorSchema>;
export type StoredNote = z.infer<typeof noteSchema>;
export type Relation = (typeof RELATIONS)[number];

/** Of a file that exists, only the citations are renewed, so that its comments stay. */
export function noteText(note: StoredNote, before: string | null): string {
  if (before === null) return stringify(note, { lineWidth: 0 });
  const document = parseDocument(before);
  document.set('cites', note.cites);
  return document.toString({ lineWidth: 0 });
}

/** Gives the problem as a string. */
export function parseNote(content: Buffer): StoredNote | string {
  const isUtf16 = /^(fffe|feff)/.test(content.toString('hex', 0, 2));
  if (!isUtf16 && !isUtf8(content)) return 'its encoding is unknown. Save it as UTF-8';
  try {
    const data = parse(decodeText(content), { prettyErrors: false, logLevel: 'error' });
    if (data?.formatVersion > FORMAT_VERSION)
      return 'it was written by a newer release. Upgrade freshness-toolkit';
    const { data: note, error } = noteSchema.safeParse(data);
    return (
      note ??
      `"${error?.issues[0]?.path.join('.') || 'the note'}" is missing or wrong. Correct the file or remove it`
    );
  } catch (error) {
    return `it is not valid YAML (${errorMessage(error)}). Correct the file or remove it`;
  }
}
