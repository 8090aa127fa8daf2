import { conflictSides } from './conflicts.ts';
import { HEADER } from './markdown.ts';

const MARKER = '<!-- USER -->';
const MARKER_LINE = /^[ \t]*<!-- USER -->[ \t]*(?:\n|$)/m;

export function hasUserMarker(markdown: string): boolean {
  return MARKER_LINE.test(markdown);
}

/**
 * The text above the marker, or all of it where there is none. Expects `\n` line ends, as does all
 * of this file.
 */
export function generatedPart(markdown: string): string {
  return markdown.slice(0, MARKER_LINE.exec(markdown)?.index);
}

/**
 * Puts `generated` above the marker and keeps what a person wrote. In a file that has no marker,
 * that is every line that the toolkit did not write: `formerly` is what it wrote last time, as far
 * as that is known.
 */
export function withUserSection(generated: string, existing: string | null, formerly = ''): string {
  return `${generated}${MARKER}\n${existing === null ? '' : userSection(existing, generated + formerly)}`;
}

function userSection(markdown: string, generated: string): string {
  const sides = conflictSides(markdown);
  if (sides.length > 1) {
    const sections = sides.map((side) => userSection(side, generated));
    // A conflict within the user's own text is theirs to resolve, so it stays as git left it.
    const below = belowMarker(markdown);
    if (below !== undefined && conflictSides(below).join() === sections.join()) return below;
    return [...new Set(sections)].join('');
  }
  const below = belowMarker(markdown);
  if (below !== undefined) return below;
  const ours = new Set(markdown.includes(HEADER) ? generated.split('\n').filter(Boolean) : []);
  const theirs = markdown
    .split('\n')
    .filter((line) => !ours.has(line))
    .join('\n')
    .replace(/^\n+|\n+$/g, '');
  return theirs.trim() === '' ? '' : `\n${theirs}\n`;
}

function belowMarker(markdown: string): string | undefined {
  const marker = MARKER_LINE.exec(markdown);
  return marker ? markdown.slice(marker.index + marker[0].length) : undefined;
}
