import { ToolkitError } from '../base/errors.ts';

const START = '<!-- freshness-toolkit:start -->';
const END = '<!-- freshness-toolkit:end -->';
const FENCE = /^ {0,3}(`{3,}|~{3,})(.*)/;

/** A marker counts only alone on its line and outside code fences, so a document can quote it. */
function markerLines(lines: readonly string[]): { found: { marker: string; at: number }[]; openFence: boolean } {
  const found: { marker: string; at: number }[] = [];
  let fence: string | undefined;
  for (const [at, line] of lines.entries()) {
    const [, run, rest = ''] = FENCE.exec(line) ?? [];
    if (fence) {
      if (run?.startsWith(fence) && rest.trim() === '') fence = undefined;
    } else if (run && !(run.startsWith('`') && rest.includes('`'))) fence = run;
    else if (line.trimEnd() === START || line.trimEnd() === END) found.push({ marker: line.trimEnd(), at });
  }
  return { found, openFence: fence !== undefined };
}

export function hasMarkdownBlock(text: string): boolean {
  return markerLines(text.split('\n')).found.length > 0;
}

/** Replaces our block, or adds it at the end. Nothing outside the markers changes. */
export function withMarkdownBlock(text: string, body: string, path: string): string {
  const lines = text.split(/(?<=\n)/);
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const inner = `\n${body}\n`.replaceAll('\n', lineEnd);
  const { found, openFence } = markerLines(lines);
  const [start, end, extra] = found;
  if (start?.marker === START && end?.marker === END && !extra) {
    return lines.slice(0, start.at + 1).join('') + inner + lines.slice(end.at).join('');
  }
  if (start || openFence) {
    throw new ToolkitError(
      start
        ? `${path}:${(extra ?? start).at + 1}: the toolkit's markers do not pair up.`
        : `${path} ends inside a code fence.`,
      `Nothing was written. ${start ? `Leave one ${START} and one ${END} after it, or neither.` : 'Close the fence.'}`,
    );
  }
  const gap = text === '' ? '' : text.endsWith('\n') ? lineEnd : lineEnd + lineEnd;
  return `${text}${gap}${START}${lineEnd}${inner}${END}${lineEnd}`;
}
