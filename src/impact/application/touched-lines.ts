import { diffArrays } from 'diff';
import { append } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import { isComment } from '../../change/partner-edits.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import { dialectOf, followsNames } from '../../plugins/languages/all.ts';
import { EFFECTS } from '../../plugins/languages/symbols.ts';
import type { Reach } from '../reach.ts';
import { WHOLE_FILE as EVERY_NAME, type Step, usesBetween } from '../step.ts';

/** A line that was edited, or that uses what the change reaches. */
export interface Touch {
  /** Absent where only the file is known. */
  line?: number;
  isEdit: boolean;
  /** How many declarations lie between it and an edit. */
  hops: number;
  /** The lines of the declaration around it. Absent at the top level of a script. */
  around?: [first: number, last: number][] | undefined;
}

export const WHOLE_FILE: [number, number][] = [[1, Number.MAX_SAFE_INTEGER]];
/** A diff of two files that share nothing takes quadratic time. */
const MOST_EDITED_LINES = 2000;

/** By path, for those of `paths` that the change gets to. */
export async function touchedLines(
  change: Change,
  reach: Reach,
  paths: ReadonlySet<string>,
): Promise<Map<string, Touch[]>> {
  const running = reach.steps.filter(({ wave, path }) => wave === 'runtime' && paths.has(path));
  const runs = new Set(running.map(({ path }) => path));
  const edited = reach.files.filter(
    ({ path, status }) =>
      status !== 'deleted' && paths.has(path) && (runs.has(path) || !dialectOf(path)),
  );
  const [before, texts, { factsOf }] = await Promise.all([
    change.base().then((base) =>
      readTexts(
        base,
        edited.map(({ path, oldPath }) => oldPath ?? path),
      ),
    ),
    readTexts(change.head, new Set([...runs, ...edited.map(({ path }) => path)])),
    loadSources(change.head),
  ]);
  const declarationsOf = (path: string) =>
    reach.links.symbolsOf(path)?.declarations.filter(({ name }) => name !== EFFECTS) ?? [];
  const around = (path: string, line: number): Touch['around'] => {
    if (!followsNames(path)) return dialectOf(path) ? WHOLE_FILE : [];
    return declarationsOf(path).find(({ ranges }) =>
      ranges.some(([first, last]) => first <= line && line <= last),
    )?.ranges;
  };

  const touches = new Map<string, Touch[]>();
  for (const { path, oldPath } of edited) {
    const imports = new Set(factsOf(path)?.imports.map(({ line }) => line));
    for (const line of editedLines(before.get(oldPath ?? path) ?? '', texts.get(path) ?? ''))
      if (!imports.has(line))
        append(touches, path, { line, isEdit: true, hops: 0, around: around(path, line) });
  }
  for (const step of running.filter(({ previous }) => previous)) {
    const { path } = step;
    const hops = hopsOf(step);
    if (!followsNames(path)) {
      if (!edited.some((file) => file.path === path))
        append(touches, path, { isEdit: false, hops, around: WHOLE_FILE });
    } else if (step.kind === 'declaration')
      for (const line of linesOfUses(step, reach, texts.get(path) ?? ''))
        append(touches, path, { line, isEdit: false, hops, around: around(path, line) });
  }
  return touches;
}

/** From this many hops on, it is likelier than not that a change goes by. */
export const FAR = 5;

/**
 * Where only files are followed, a hop says less. So does a way through code that runs on load, or
 * through a whole file.
 */
export function hopsOf(step: Step): number {
  let penalty = 0;
  for (let link: Step | undefined = step; link?.previous; link = link.previous) {
    const { path, name, runsOnLoad } = link.previous;
    if (!dialectOf(path)) continue;
    if (!followsNames(path)) penalty += link.previous.previous && link.path !== path ? 1 : 0;
    else if (runsOnLoad || name === EFFECTS || (name === EVERY_NAME && link.previous.previous))
      penalty += FAR;
  }
  return step.hops + penalty;
}

/** In the new text. Where lines were only removed, the one before them stands for those. */
function editedLines(before: string, after: string): number[] {
  const [was, is] = [before, after].map((text) => splitLines(text).map((line) => line.trim()));
  const parts = diffArrays(was ?? [], is ?? [], { maxEditLength: MOST_EDITED_LINES }) ?? [
    { added: true, removed: false, value: is ?? [] },
  ];
  const isCode = (text: string): boolean => text !== '' && !isComment(text);
  const lines: number[] = [];
  let next = 1;
  for (const [at, { added, removed, value }] of parts.entries()) {
    if (added)
      for (const [offset, text] of value.entries()) if (isCode(text)) lines.push(next + offset);
    if (!removed) next += value.length;
    else if (!parts[at + 1]?.added && value.some(isCode)) lines.push(Math.max(1, next - 1));
  }
  return lines;
}

/** A step has only the first of its lines. */
function linesOfUses(step: Step, { links }: Reach, text: string): number[] {
  const ranges =
    links.symbolsOf(step.path)?.declarations.find(({ name }) => name === step.name)?.ranges ?? [];
  const written = splitLines(text);
  const calling = (method: string): number[] =>
    ranges.flatMap(([first, last]) =>
      written
        .slice(first - 1, last)
        .flatMap((line, at) => (line.includes(`.${method}`) ? first + at : [])),
    );
  const lines = step.sources.flatMap((source) => {
    const uses = usesBetween(step, source, links).filter(
      ({ member }) =>
        source.member === undefined || member === undefined || member === source.member,
    );
    return source.method !== undefined && uses.length === 0
      ? calling(source.method)
      : uses.flatMap(({ line, again = [] }) => [line, ...again]);
  });
  return [...new Set([step.line, ...lines])];
}
