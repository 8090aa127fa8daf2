import { increment } from '../base/collections.ts';
import { loadSources } from '../code/sources.ts';
import { readTexts, splitLines } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Change } from './change.ts';
import { isComment } from './partner-edits.ts';

/** How much there is to read in a changed source file of the product. */
export interface EditSize {
  path: string;
  /** Lines of code that no changed file had before, so that moved code does not count. */
  newLines: number;
  /** The first line of the longest stretch of them. */
  line: number;
}

const HAS_WORD = /\w/;
/** New lines that lie this close are one stretch. */
const LONGEST_GAP = 5;

export async function editSizes(change: Change): Promise<EditSize[]> {
  const [changed, base, { files }] = await Promise.all([
    change.files(),
    change.base(),
    loadSources(change.head),
  ]);
  const ofProduct = changed.filter(({ path }) => isProduct(path) && dialectOf(path));
  // A file without a branch is a table, such as a translation.
  const hasLogic = (path: string): boolean => (files.get(path)?.complexity ?? 1) > 1;
  const [before, after] = await Promise.all([
    readTexts(
      base,
      ofProduct.map(({ path, oldPath }) => oldPath ?? path),
    ),
    readTexts(change.head, ofProduct.map(({ path }) => path).filter(hasLogic)),
  ]);
  const known = new Map<string, number>();
  for (const text of before.values())
    for (const line of splitLines(text)) increment(known, line.trim());

  return [...after].flatMap(([path, text]) => {
    const importLines = new Set(files.get(path)?.imports.map(({ line }) => line));
    const fresh = splitLines(text).flatMap((written, at) => {
      const left = known.get(written.trim()) ?? 0;
      known.set(written.trim(), left - 1);
      const isCode = HAS_WORD.test(written) && !isComment(written) && !importLines.has(at + 1);
      return left <= 0 && isCode ? at + 1 : [];
    });
    return fresh.length > 0
      ? { path, newLines: fresh.length, line: startOfLongestStretch(fresh) }
      : [];
  });
}

function startOfLongestStretch(lines: readonly number[]): number {
  let best = { start: 1, size: 0 };
  let current = { start: 1, size: 0 };
  let previous = -Infinity;
  for (const line of lines) {
    current =
      line - previous > LONGEST_GAP
        ? { start: line, size: 1 }
        : { start: current.start, size: current.size + 1 };
    if (current.size > best.size) best = current;
    previous = line;
  }
  return best.start;
}
