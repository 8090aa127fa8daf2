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
  /** Lines of code that are added, and were not moved here from another changed file. */
  newLines: number;
  /** The first of them. Imports are not among them. */
  line: number;
}

const HAS_WORD = /\w/;
/** It instructs Python's compiler, and so is not listed among a file's imports. */
const FUTURE_IMPORT = /^from\s+__future__\s/;
/** A line inside a wrapped import: names, and perhaps a comment. */
const LISTS_NAMES = /^[\p{L}\p{N}_$\s,:*{}\\]*((\/\/|#).*)?$/u;
const OPENS_LIST = /[{(\\]\s*((\/\/|#).*)?$/;
const CLOSES_LIST = /^\s*[})]/;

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
  const formerPaths = new Map(ofProduct.map(({ path, oldPath }) => [path, oldPath ?? path]));
  const unmatched = new Map([...before].map(([path, text]) => [path, lineCounts(text)]));
  // A line is first looked for in its own file. What is left there may have moved to another.
  const notInOwnFile = [...after].map(([path, text]) => {
    const own = unmatched.get(formerPaths.get(path) ?? path);
    const lines = splitLines(text).map((written, at) => ({ text: written.trim(), line: at + 1 }));
    return { path, lines: lines.filter((line) => !take(own, line.text)) };
  });
  const removed = new Map<string, number>();
  for (const counts of unmatched.values())
    for (const [text, amount] of counts) increment(removed, text, amount);

  return notInOwnFile.flatMap(({ path, lines }) => {
    const written = splitLines(after.get(path) ?? '');
    const importLines = new Set(
      [
        ...(files.get(path)?.imports ?? []),
        ...lines.filter(({ text }) => FUTURE_IMPORT.test(text)),
      ].flatMap(({ line }) => linesOfImport(written, line)),
    );
    const fresh = lines
      .filter(
        ({ text, line }) =>
          HAS_WORD.test(text) && !isComment(text) && !importLines.has(line) && !take(removed, text),
      )
      .map(({ line }) => line);
    const [line] = fresh;
    return line === undefined ? [] : { path, newLines: fresh.length, line };
  });
}

function lineCounts(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of splitLines(text)) increment(counts, line.trim());
  return counts;
}

/** Uses up one such line, if there is one left. */
function take(counts: Map<string, number> | undefined, text: string): boolean {
  const left = counts?.get(text) ?? 0;
  if (left > 0) counts?.set(text, left - 1);
  return left > 0;
}

/** An import is known by one line, which is the first or the last where its names are wrapped. */
function linesOfImport(written: readonly string[], line: number): number[] {
  const textAt = (at: number): string => written[at - 1] ?? '';
  const step = CLOSES_LIST.test(textAt(line)) ? -1 : 1;
  const lines = [line];
  if (step === 1 && !OPENS_LIST.test(textAt(line))) return lines;
  for (let at = line + step; at >= 1 && at <= written.length; at += step) {
    const text = textAt(at);
    const isEnd = (step === 1 ? CLOSES_LIST : OPENS_LIST).test(text);
    if (!isEnd && !LISTS_NAMES.test(text) && !isComment(text.trim())) break;
    lines.push(at);
    if (isEnd && !text.trimEnd().endsWith(',')) break;
  }
  return lines;
}
