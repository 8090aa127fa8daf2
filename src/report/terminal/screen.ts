import { formatNumber, shortId } from '../../base/wording.ts';
import type { Answer } from '../../commands/answer.ts';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 };

export type Tone = keyof typeof CODES;

/** How the text is to look. */
export interface Screen {
  paint(tone: Tone, text: string): string;
  /** Rows of a list before "and 40 more". */
  rows: number;
}

export function screenOf(colour: boolean, rows = 10): Screen {
  return {
    rows,
    paint: (tone, text) => (colour && text !== '' ? `\x1b[${CODES[tone]}m${text}\x1b[0m` : text),
  };
}

/**
 * A copy of a result in which no text of the repository can move the cursor or start a line of its
 * own.
 */
export function printable<Value>(value: Value): Value {
  if (typeof value === 'string')
    return value.replace(
      /\p{Cc}/gu,
      (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`,
    ) as Value;
  if (Array.isArray(value)) return value.map(printable) as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, printable(item)]),
  ) as Value;
}

export function andMore(screen: Screen, hidden: number): string[] {
  return hidden > 0 ? [screen.paint('dim', `and ${formatNumber(hidden)} more`)] : [];
}

/** The first rows of a list, and how many follow. */
export function shortList<Item>(
  screen: Screen,
  items: readonly Item[],
  render: (shown: Item[]) => string[],
): string[] {
  return [...render(items.slice(0, screen.rows)), ...andMore(screen, items.length - screen.rows)];
}

/** Pads cells into columns. `alignment` has an `l` or an `r` for each. */
export function columns(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = [...alignment].map((_, at) =>
    rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0),
  );
  const pad = (cell: string, at: number): string =>
    alignment[at] === 'r' ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export function table(
  screen: Screen,
  header: string[],
  rows: string[][],
  alignment: string,
): string[] {
  const [top = '', ...rest] = columns([header, ...rows], alignment);
  return [screen.paint('dim', top), ...rest];
}

export function indent(lines: readonly string[], width = 2): string[] {
  return lines.map((line) => ' '.repeat(width) + line);
}

export function section(screen: Screen, title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [screen.paint('bold', title), ...indent(lines)];
}

/** Joins blocks of lines, with an empty line between them. */
export function page(...blocks: (readonly string[])[]): string {
  return `${blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n')}\n`;
}

export function snapshotName({ commit, snapshot }: Answer): string {
  if (snapshot === 'commit') return `tree of ${shortId(commit ?? '')}`;
  return `${snapshot === 'staged' ? 'staged' : 'work'} tree${commit ? ` on ${shortId(commit)}` : ''}`;
}
