export const START = '# >>> freshness-toolkit >>>';
export const END = '# <<< freshness-toolkit <<<';
const BLOCK = `${START}\\r?\\n(?:(?!${START})[\\s\\S])*?\\n${END}`;

/**
 * The block brings exactly one line end with it, so that taking it out gives back the original
 * bytes.
 */
const INSERTED = new RegExp(`^${BLOCK}\\r?\\n|\\r?\\n${BLOCK}`);

export function hasBlock(text: string | null): boolean {
  return text !== null && INSERTED.test(text);
}

/** The lines between the markers. */
export function blockLines(text: string): string[] {
  return (new RegExp(BLOCK).exec(text)?.[0] ?? '').split(/\r?\n/).slice(1, -1);
}

export function withoutBlock(text: string): string {
  return text.replace(INSERTED, '');
}

/** Puts our lines first in a script or an attributes file, below a `#!` line. */
export function withBlock(text: string, lines: readonly string[]): string {
  const original = withoutBlock(text);
  const block = [START, ...lines, END].join('\n');
  const shebang = /^#![^\r\n]*/.exec(original)?.[0];
  return shebang
    ? `${shebang}\n${block}${original.slice(shebang.length)}`
    : `${block}\n${original}`;
}

/**
 * For a file in which a later line wins, as in one that lists what to ignore. A block that is there
 * keeps its place.
 */
export function withBlockAtEnd(text: string, lines: readonly string[]): string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const block = [START, ...lines, END].join(lineEnd);
  if (hasBlock(text)) return text.replace(new RegExp(BLOCK), () => block);
  return `${text}${text === '' || text.endsWith('\n') ? '' : lineEnd}${block}${lineEnd}`;
}
