import { memoize } from '../base/collections.ts';
import { lineFinder, lineStarts, withUnixLineEnds } from '../base/text.ts';
import type { FunctionFacts } from '../plugins/languages/functions.ts';
import type { Range, Script } from '../plugins/runners/recorders/take.ts';
import { type Origins, type Segment, wrapperLength } from './source-maps.ts';

/** A source file of the snapshot. */
export interface Written {
  path: string;
  text: string;
  functions: readonly FunctionFacts[];
}

export type WrittenFunction = [path: string, id: string];

/** The way back from a script that V8 ran to the functions as they are written. */
export interface Compiled {
  /** The files that went into it. */
  paths: string[];
  /** Those among them whose places are unknown, so that any of their functions may have run. */
  unplaced: string[];
  /** `ranges` are all that one take has of the script. */
  functionsRun(ranges: readonly Range[]): WrittenFunction[];
}

/** Takes an absolute path. */
export type FindWritten = (path: string) => Written | undefined;

export function traceBack(
  script: Script,
  origins: Origins | undefined,
  find: FindWritten,
): Compiled {
  if (!origins?.segments.length) return asWritten(script, find(script.path));
  const files = origins.sources.map(
    ({ path }, _, { length }) => find(path) ?? (length === 1 ? find(script.path) : undefined),
  );
  // A build may be older than its source.
  const placed = files.map((file, at) => {
    const text = origins.sources[at]?.text;
    return file && (!text || sameCode(text, file.text)) ? locator(file) : undefined;
  });
  const known = new Map<string, WrittenFunction[]>();
  const functionsOf = ([start, end]: Range, all: readonly Range[]): WrittenFunction[] => {
    const inside = all.filter(
      ([from, to]) => from >= start && to <= end && to - from < end - start,
    );
    const within = segmentsBetween(origins.segments, start, end);
    const own = within.filter(
      ({ offset }) => !inside.some(([from, to]) => from <= offset && offset < to),
    );
    // A map may know only the start of each line.
    if (within.length === 0) {
      const before = origins.segments.findLast(({ offset }) => offset < start);
      const isOnLine = before && !script.source.slice(before.offset, start).includes('\n');
      return (isOnLine && placed[before.source]?.onLine(before.line)) || [];
    }
    const [first] = own;
    return [
      ...((first && placed[first.source]?.startingAt(first)) || []),
      ...own.flatMap((segment) => placed[segment.source]?.around(segment) ?? []),
    ];
  };
  const own = find(script.path);
  const hasNoMap = own && !files.includes(own) ? [own.path] : [];
  return {
    paths: [...files.flatMap((file) => file?.path ?? []), ...hasNoMap],
    unplaced: [...files.flatMap((file, at) => (file && !placed[at] ? file.path : [])), ...hasNoMap],
    functionsRun: (ranges) =>
      calledAmong(ranges, script).flatMap((range) => {
        const key = range.join();
        const found = known.get(key) ?? [...new Set(functionsOf(range, ranges))];
        known.set(key, found);
        return found;
      }),
  };
}

/** Without a map, a script must be its file, perhaps in a wrapper or with its types blanked. */
function asWritten(script: Script, file: Written | undefined): Compiled {
  if (!file) return { paths: [], unplaced: [], functionsRun: () => [] };
  const starts = lineStarts(script.source);
  starts[0] = wrapperLength(script.source);
  const linesOf = (text: string): string[] => withUnixLineEnds(text).split('\n');
  const compiled = linesOf(script.source.slice(starts[0]).replace(/^\uFEFF/, ''));
  const isInPlace = linesOf(file.text).every(
    (line, at) =>
      line.length === compiled[at]?.length ||
      line.startsWith('#!') ||
      (compiled[at] ?? '').startsWith(line),
  );
  const { startingAt } = locator(file);
  const lineAt = lineFinder(script.source);
  const startingAtOffset = memoize((offset: number) => {
    const line = lineAt(offset);
    return startingAt({ line, column: offset - (starts[line - 1] ?? 0) });
  });
  return {
    paths: [file.path],
    unplaced: isInPlace ? [] : [file.path],
    functionsRun: (ranges) =>
      calledAmong(ranges, script).flatMap(([start]) => startingAtOffset(start)),
  };
}

/** Less the script itself and its wrapper, which stand for the top level. */
function calledAmong(ranges: readonly Range[], { source }: Script): Range[] {
  const wrapper = wrapperLength(source);
  return ranges.filter(
    ([start, end, ran]) => ran && start >= wrapper && end - start < source.length,
  );
}

function sameCode(one: string, other: string): boolean {
  const plain = (text: string): string => withUnixLineEnds(text).trim();
  return plain(one) === plain(other);
}

function segmentsBetween(segments: readonly Segment[], start: number, end: number): Segment[] {
  const firstFrom = (offset: number): number => {
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((segments[middle]?.offset ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return segments.slice(firstFrom(start), firstFrom(end));
}

type Place = Pick<Segment, 'line' | 'column'>;

interface Locator {
  /** The function whose head holds a place. */
  startingAt(place: Place): WrittenFunction[];
  /** The innermost whose body does. */
  around(place: Place): WrittenFunction[];
  onLine(line: number): WrittenFunction[];
}

function locator({ path, text, functions }: Written): Locator {
  const starts = lineStarts(text);
  const all = functions.map(({ id, lines, span = [0, 0, 0] }) => ({
    lines,
    span,
    found: [[path, id]] as WrittenFunction[],
  }));
  const innermost = ({ line, column }: Place, from: 0 | 1): WrittenFunction[] => {
    const offset = (starts[line - 1] ?? text.length) + column;
    return (
      all.findLast(({ span }) => span[from] <= offset && offset < (span[from + 1] ?? 0))?.found ??
      []
    );
  };
  return {
    startingAt: (place) => innermost(place, 0),
    around: (place) => innermost(place, 1),
    onLine: (line) =>
      all.flatMap(({ lines, found }) => (lines[0] <= line && line <= lines[1] ? found : [])),
  };
}
