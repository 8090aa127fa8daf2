import { digest } from '../base/hash.ts';
import { extensionOf } from '../base/paths.ts';
import { fullName, loadAllOutlines, loadOutlines } from '../code/outlines.ts';
import { loadHandWritten, readTexts, splitLines } from '../code/texts.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import type { Project } from '../project/project.ts';
import type { Anchor } from './note.ts';

/** Where cited code is now. For code that is gone, where it was. */
export interface Citation {
  path: string;
  symbol?: string;
  line: number;
  endLine: number;
  state: 'current' | 'changed' | 'gone';
}

type Place = Pick<Anchor, 'path' | 'line' | 'endLine'>;

/** Shorter code, such as a lone `return null`, is too common to be recognised in another file. */
const DISTINCTIVE_LENGTH = 24;
const EXPORT_KEYWORD = /^\s*export\s+(default\s+)?/;

/**
 * Without what a formatter or a move to another file changes. The format of notes depends on this.
 */
function essence(lines: readonly string[], { line, endLine }: Place): string {
  return lines
    .slice(line - 1, endLine)
    .join('\n')
    .replace(EXPORT_KEYWORD, '')
    .replace(/,(?=\s*[)\]}])|;(?=\s*(\n|\}|$))|\s/g, '')
    .replaceAll('"', "'");
}

const hashOf = (lines: readonly string[], place: Place): string =>
  digest(essence(lines, place)).slice(0, 16);
const beginningOf = (line: string | undefined): string =>
  (line ?? '').replace(EXPORT_KEYWORD, '').trim().slice(0, 60);

export function anchorAt(lines: readonly string[], place: Place, symbol?: string): Anchor {
  const { path, line, endLine } = place;
  const hash = hashOf(lines, place);
  return symbol === undefined
    ? { path, line, endLine, begins: beginningOf(lines[line - 1]), hash }
    : { path, symbol, line, endLine, hash };
}

/** Looks in its own file, then for the same code elsewhere. */
export async function locate(project: Project, anchor: Anchor): Promise<Citation> {
  const { symbol, hash } = anchor;
  const cite = ({ path, line, endLine }: Place, state: Citation['state']): Citation => ({
    path,
    ...(symbol !== undefined && { symbol }),
    line,
    endLine,
    state,
  });
  const isSame = (place: Candidate): boolean => hashOf(place.lines, place) === hash;

  const distance = ({ line }: Place): number => Math.abs(line - anchor.line);
  const near = (await candidates(project, anchor, [anchor.path])).sort(
    (a, b) => distance(a) - distance(b),
  );
  const same = near.find(isSame);
  if (same) return cite(same, 'current');
  if (symbol !== undefined && near[0]) return cite(near[0], 'changed');

  const far = (await candidates(project, anchor)).filter(({ path }) => path !== anchor.path);
  const moved = far.filter(
    (place) =>
      isSame(place) &&
      (symbol !== undefined || essence(place.lines, place).length >= DISTINCTIVE_LENGTH),
  );
  if (moved[0] && moved.length === 1) return cite(moved[0], 'current');
  const likely =
    symbol === undefined ? near[0] : (moved[0] ?? (far.length === 1 ? far[0] : undefined));
  if (likely)
    return cite({ ...likely, endLine: Math.min(likely.endLine, likely.lines.length) }, 'changed');
  const length = splitLines(
    (await readTexts(project, [anchor.path])).get(anchor.path) ?? '',
  ).length;
  return symbol === undefined && anchor.line <= length
    ? cite({ ...anchor, endLine: Math.min(anchor.endLine, length) }, 'changed')
    : cite(anchor, 'gone');
}

type Candidate = Place & { lines: string[] };

/** Declarations of the same name, or runs of lines that begin the same. */
async function candidates(
  project: Project,
  anchor: Anchor,
  paths?: string[],
): Promise<Candidate[]> {
  const { symbol, begins = '' } = anchor;
  if (symbol !== undefined) {
    const outlines = await (paths ? loadOutlines(project, paths) : loadAllOutlines(project));
    const named = (path: string): OutlineSymbol[] =>
      outlines.get(path)?.filter((found) => fullName(found) === symbol) ?? [];
    const texts = await readTexts(
      project,
      [...outlines.keys()].filter((path) => named(path).length > 0),
    );
    return [...texts].flatMap(([path, text]) =>
      named(path).map(({ line, endLine }) => ({ path, line, endLine, lines: splitLines(text) })),
    );
  }
  const files =
    paths ??
    (await loadHandWritten(project)).filter(
      (path) => extensionOf(path) === extensionOf(anchor.path),
    );
  return [...(await readTexts(project, files))].flatMap(([path, text]) => {
    const lines = text.includes(begins) ? splitLines(text) : [];
    return lines.flatMap((content, at) =>
      beginningOf(content) === begins
        ? [{ path, line: at + 1, endLine: at + 1 + anchor.endLine - anchor.line, lines }]
        : [],
    );
  });
}
