import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { inMebibytes, LARGEST_SOURCE, MOST_SOURCE_FILES } from '../base/limits.ts';
import { CONFIG_FILE, isOwnFile } from '../base/own-files.ts';
import { formatNumber } from '../base/wording.ts';
import type { Entry } from '../git/repository.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { ExportFact, FileFacts, SkipReason } from '../plugins/languages/facts.ts';
import { blobKey, type Derivation, deriveSlots } from '../project/cache/by-blob.ts';
import type { Slot } from '../project/cache/segment.ts';
import { SlotMap } from '../project/cache/slot-map.ts';
import { loadMarkings, type Marking } from '../project/markings.ts';
import { type Project, perCode, perLayout, perProject } from '../project/project.ts';
import { readSource, startParser } from './parsers/read.ts';

export interface Sources {
  /** The hand-written files, in order of path. */
  files: ReadonlyMap<string, FileFacts>;
  /** Left out of every answer, but read all the same, since a change reaches through them. */
  generated: ReadonlyMap<string, FileFacts>;
  skipped: Map<string, SkipReason>;
  warnings: Warning[];
  /** Every const enum, and every export that passes a name on under another. */
  specialExports: ExportFact[];
  /** Of a hand-written or a generated file. */
  factsOf(path: string): FileFacts | undefined;
  /** Of another version of a file, if the cache has them. */
  formerFacts(path: string, id: string): FileFacts | undefined;
  /** False for a submodule or a link, whatever it is called. */
  isFile(path: string): boolean;
  /** Why any file, source or not, is left out. */
  skipReason(path: string): SkipReason | undefined;
}

const NEVER_READ = new Set<Marking | undefined>(['excluded', 'vendored', 'minified']);

const UNREAD_BECAUSE: Partial<Record<SkipReason, string>> = {
  'too large': `not read, because it is larger than ${inMebibytes(LARGEST_SOURCE)}`,
  unreadable: 'not read, because it is absent from this partial clone or cannot be opened',
};

/** The files in a language that we parse, and how each is to be read. */
interface Reading extends Required<Pick<Derivation<FileFacts>, 'variant'>> {
  /** In order. */
  wanted: string[];
  neverRead: string[];
  /** Only of the few that have one. */
  markings: Map<string, SkipReason>;
}

/** Follows the dialect in the variant of a file that .gitattributes calls hand-written. */
const HAND_WRITTEN = '!';

export function prepareFacts(): (content: Buffer, variant: string) => Promise<FileFacts> {
  startParser();
  return (content, variant) => {
    const handWritten = variant.endsWith(HAND_WRITTEN);
    return readSource({
      read: 'facts',
      language: variant.replace(HAND_WRITTEN, ''),
      content,
      handWritten,
    });
  };
}

export const planReading = perLayout(async (project): Promise<Reading> => {
  const markingOf = await loadMarkings(project);
  const wanted: string[] = [];
  const neverRead: string[] = [];
  const markings: Reading['markings'] = new Map();
  const handWritten = new Set<string>();
  for (const { path, kind } of project.snapshot.entries.values()) {
    if (kind !== 'file' || !dialectOf(path) || isOwnFile(path)) continue;
    const marking = markingOf(path);
    if (marking === 'hand-written') handWritten.add(path);
    else if (marking) markings.set(path, marking);
    (NEVER_READ.has(marking) ? neverRead : wanted).push(path);
  }
  if (wanted.length > MOST_SOURCE_FILES) {
    throw new ToolkitError(
      `There are ${formatNumber(wanted.length)} source files, and the limit is ${formatNumber(MOST_SOURCE_FILES)}.`,
      `Leave folders out with "exclude" in ${CONFIG_FILE}.`,
    );
  }
  return {
    wanted: wanted.sort(),
    neverRead: neverRead.sort(),
    markings,
    variant: ({ path }) => `${dialectOf(path)}${handWritten.has(path) ? HAND_WRITTEN : ''}`,
  };
});

export function entriesAt({ snapshot }: Project, paths: readonly string[]): Entry[] {
  return paths.map((path) => snapshot.entries.get(path) as Entry);
}

function isSpecial({ kind, name, from }: ExportFact): boolean {
  return kind === 'const-enum' || (from !== undefined && from.name !== name);
}

/** Only the facts of such files have to be parsed to set up `Sources`. */
function standsOut({ skip, problem, exports }: FileFacts): boolean {
  return skip !== undefined || problem !== undefined || exports.some(isSpecial);
}

/** In the order of `wanted`. */
const loadSlots: (project: Project) => Promise<(Slot<FileFacts> | undefined)[]> = perProject(
  async (project) => {
    const { snapshot, cache, config, twin, onProgress } = project;
    const { wanted, variant } = await planReading(project);
    const slotsOf = (paths: string[]): Promise<(Slot<FileFacts> | undefined)[]> =>
      deriveSlots(snapshot, entriesAt(project, paths), {
        table: cache.table<FileFacts>('facts'),
        variant,
        prepare: prepareFacts,
        isFlagged: standsOut,
        onProgress: (done, total) => onProgress({ task: 'Reading source files', done, total }),
      });
    if (twin?.project.config !== config) return slotsOf(wanted);
    const differing = wanted.filter((path) => twin.differing.has(path));
    const [shared, own] = await Promise.all([loadSlots(twin.project), slotsOf(differing)]);
    let next = 0;
    return wanted.map((path, at) => (path === differing[next] ? own[next++] : shared[at]));
  },
);

export const loadSources = perCode(async (project): Promise<Sources> => {
  const [markingOf, { wanted, neverRead, markings, variant }, slots] = await Promise.all([
    loadMarkings(project),
    planReading(project),
    loadSlots(project),
  ]);
  const table = project.cache.table<FileFacts>('facts');
  const files = new Map<string, Slot<FileFacts>>();
  const generated = new Map<string, Slot<FileFacts>>();
  const skipped = new Map(neverRead.map((path) => [path, markings.get(path) ?? 'excluded']));
  const warnings: Warning[] = [];
  const specialExports: ExportFact[] = [];
  wanted.forEach((path, at) => {
    const slot = slots[at];
    const facts = slot?.isFlagged ? slot.value : undefined;
    const reason = markings.get(path) ?? (slot ? facts?.skip : 'unreadable');
    if (reason) skipped.set(path, reason);
    if (slot && (!reason || reason === 'generated')) {
      (reason ? generated : files).set(path, slot);
      if (facts) for (const item of facts.exports) if (isSpecial(item)) specialExports.push(item);
    }
    const unread = reason && UNREAD_BECAUSE[reason];
    if (unread) warnings.push({ path, message: unread, unread: true });
    else if (!reason && facts?.problem)
      warnings.push({ path, ...facts.problem, ...(isFixture(path) && { routine: true }) });
  });
  return {
    files: new SlotMap(files),
    generated: new SlotMap(generated),
    skipped,
    warnings,
    specialExports,
    factsOf: (path) => (files.get(path) ?? generated.get(path))?.value,
    formerFacts: (path, id) => table.get(blobKey(id, variant({ path, id, kind: 'file' }))),
    isFile: (path) => project.snapshot.entries.get(path)?.kind === 'file',
    skipReason(path) {
      if (files.has(path)) return undefined;
      const marking = markingOf(path);
      return marking === undefined || marking === 'hand-written' ? skipped.get(path) : marking;
    },
  };
});
