import type { Entry } from '../git/repository.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { deriveSlots } from '../project/cache/by-blob.ts';
import type { Slot } from '../project/cache/segment.ts';
import { SlotMap } from '../project/cache/slot-map.ts';
import type { Project } from '../project/project.ts';
import type { Results } from './parsers/job.ts';
import { readSource, startParser } from './parsers/read.ts';
import { entriesAt, loadSources } from './sources.ts';

/** Facts and outlines depend on more than the blob and its dialect. */
type Reading = Exclude<keyof Results, 'facts' | 'outline'>;

/** These are asked of few files, so their tables keep few unused entries. */
const MOST_UNUSED: Partial<Record<Reading, number>> = { constants: 2000, mentions: 200 };

/**
 * What a parser reads in each entry, by path and cached by blob. A cached value is parsed only when
 * it is asked for. `task` names the work in reports of progress.
 */
export async function readEntries<Read extends Reading>(
  project: Project,
  entries: readonly Entry[],
  read: Read,
  task?: string,
): Promise<ReadonlyMap<string, Results[Read]>> {
  if (entries.length === 0) return new Map();
  const slots = await deriveSlots(project.snapshot, entries, {
    table: project.cache.table<Results[Read]>(read, MOST_UNUSED[read]),
    variant: ({ path }) => dialectOf(path) ?? '',
    prepare() {
      startParser();
      return (content, language) => readSource({ read, language, content });
    },
    onProgress(done, total) {
      if (task) project.onProgress({ task, done, total });
    },
  });
  const byPath = new Map<string, Slot<Results[Read]>>();
  entries.forEach(({ path }, at) => {
    const slot = slots[at];
    if (slot) byPath.set(path, slot);
  });
  return new SlotMap(byPath);
}

/** The same for those of `paths` that are source files, hand-written or generated. */
export async function readSources<Read extends Reading>(
  project: Project,
  paths: Iterable<string>,
  read: Read,
  task?: string,
): Promise<ReadonlyMap<string, Results[Read]>> {
  const { files, generated } = await loadSources(project);
  const sources = [...paths].filter((path) => files.has(path) || generated.has(path));
  return readEntries(project, entriesAt(project, sources), read, task);
}
