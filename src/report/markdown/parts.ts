import type { BlindSpot, Evidence, Finding } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { formatNumber, shortId, someOf } from '../../base/wording.ts';

/** How a page cites. */
export interface Citer {
  file(path: string, line?: number): string;
  commit(id: string): string;
}

export const PLAIN_CITER: Citer = {
  file: (path, line) => code(line ? `${path}:L${line}` : path),
  commit: (id) => code(shortId(id)),
};

/**
 * A sentence of ours with text from the repository in it, such that none of it is markup, a mention
 * or a link.
 */
export function prose(text: string): string {
  const isInert = (word: string): boolean =>
    /^\(?(\p{L}[\p{Ll}']{0,19}|→|[\d,]+)\)?[.,:;]?$/u.test(word) && !/^[0-9a-f]{7,}/i.test(word);
  const words =
    text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').match(/`[^`]+`[.,:;]?(?= |$)|\S+/g) ?? [];
  return words
    .map((word) => {
      const [, body = word, mark = ''] = /^(.+?)([.,:;]?)$/.exec(word) ?? [];
      return isInert(word) ? word : code(body.replace(/^`([^`]+)`$/, '$1')) + mark;
    })
    .join(' ');
}

export function bullets(rows: readonly string[], limit: number, indent = ''): string {
  const shown =
    rows.length > limit
      ? [...rows.slice(0, limit), `and ${formatNumber(rows.length - limit)} more`]
      : rows;
  return shown.map((row) => `${indent}- ${row}`).join('\n');
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function findingItem(
  { severity, rule, message, evidence, hint }: Finding,
  cite: Citer,
  limit: number,
): string {
  const lines = evidence.flatMap((item: Evidence) =>
    'path' in item ? [`${cite.file(item.path, item.line)} ${prose(item.detail ?? '')}`.trim()] : [],
  );
  const commits = evidence.flatMap((item) => ('commit' in item ? [cite.commit(item.commit)] : []));
  const details = [
    lines.length > 0 && bullets(lines, limit, '  '),
    commits.length > 0 && `  - ${someOf(commits, 5)}`,
    hint && `  - ${prose(hint)}`,
  ];
  return [`**${severity}** (${rule}): ${prose(message)}`, ...details.filter(Boolean)].join('\n');
}

export function blindSpotItem({ path, line, reason, hint }: BlindSpot, cite: Citer): string {
  return `${path ? `${cite.file(path, line)}: ` : ''}${prose(reason)} ${prose(hint)}`;
}
