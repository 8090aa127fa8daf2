import { ToolkitError } from '../../base/errors.ts';
import { fencedLines } from '../../plugins/languages/markdown/blocks.ts';

const START = '<!-- freshness-toolkit:start -->';
const END = '<!-- freshness-toolkit:end -->';

/** A marker counts only alone on its line and outside code fences, so a document can quote it. */
function markersIn(text: string): { marker: string; at: number }[] {
  const fenced = fencedLines(text);
  return text.split('\n').flatMap((line, at) => {
    const marker = line.trimEnd();
    return (marker === START || marker === END) && !fenced.has(at) ? [{ marker, at }] : [];
  });
}

export function hasMarkdownBlock(text: string): boolean {
  return markersIn(text).length > 0;
}

/** Replaces our block, or adds it at the end. Nothing outside the markers changes. */
export function withMarkdownBlock(text: string, body: string, path: string): string {
  const lines = text.split(/(?<=\n)/);
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const inner = `\n${body}\n`.replaceAll('\n', lineEnd);
  const [start, end, extra] = markersIn(text);
  if (start?.marker === START && end?.marker === END && !extra) {
    return lines.slice(0, start.at + 1).join('') + inner + lines.slice(end.at).join('');
  }
  const endsInsideFence = !hasMarkdownBlock(`${text}\n\n${START}`);
  if (start || endsInsideFence) {
    throw new ToolkitError(
      start
        ? `${path}:${(extra ?? start).at + 1}: the toolkit's markers do not pair up.`
        : `${path} ends inside a code fence.`,
      `Nothing was written. ${start ? `Leave one ${START} and one ${END} after it, or neither.` : 'Close the fence.'}`,
    );
  }
  const blankLine = text.endsWith('\n') ? lineEnd : lineEnd + lineEnd;
  const gap = text === '' ? '' : blankLine;
  return `${text}${gap}${START}${lineEnd}${inner}${END}${lineEnd}`;
}
