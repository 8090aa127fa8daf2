import { append, compareText, groupBy, increment } from '../base/collections.ts';
import type { Entry, Repository } from './repository.ts';

interface Files {
  entries: Entry[];
  readBlobs: Repository['readBlobs'];
}

/** Bytes per distinct line, and in all. */
type Profile = { entry: Entry; lines: Map<string, number>; size: number };

/** Git's own threshold: half of the larger file is unchanged. */
const LEAST_SIMILARITY = 0.5;
/** A line that this many deleted files share, such as a licence header, identifies none of them. */
const COMMON_LINE = 50;

/**
 * Pairs added files with the deleted ones they came from: equal content first, then similar
 * content.
 */
export async function findRenames(deleted: Files, added: Files): Promise<Map<string, Entry>> {
  const origins = new Map<string, Entry>();
  const taken = new Set<Entry>();
  const pairBestFirst = (pairs: { from: Entry; to: Entry; score: number }[]): void => {
    pairs.sort(
      (a, b) =>
        b.score - a.score ||
        sharedEnding(b.from.path, b.to.path) - sharedEnding(a.from.path, a.to.path) ||
        compareText(a.to.path, b.to.path) ||
        compareText(a.from.path, b.from.path),
    );
    for (const { from, to } of pairs) {
      if (taken.has(from) || origins.has(to.path)) continue;
      taken.add(from);
      origins.set(to.path, from);
    }
  };

  const deletedById = groupBy(deleted.entries, (entry) => entry.id);
  pairBestFirst(
    added.entries.flatMap((to) =>
      (deletedById.get(to.id) ?? []).slice(0, 1000).map((from) => ({ from, to, score: 1 })),
    ),
  );

  const sources = deleted.entries.filter((entry) => entry.kind === 'file' && !taken.has(entry));
  const targets = added.entries.filter(
    (entry) => entry.kind === 'file' && !origins.has(entry.path),
  );
  if (sources.length === 0 || targets.length === 0) return origins;

  const holders = new Map<string, Profile[]>();
  await eachProfile({ ...deleted, entries: sources }, (profile) => {
    for (const line of profile.lines.keys()) append(holders, line, profile);
  });
  const pairs: Parameters<typeof pairBestFirst>[0] = [];
  await eachProfile({ ...added, entries: targets }, (target) => {
    const candidates = new Set<Profile>();
    for (const line of target.lines.keys()) {
      const sharing = holders.get(line) ?? [];
      if (sharing.length <= COMMON_LINE) for (const source of sharing) candidates.add(source);
    }
    for (const source of candidates) {
      const score = similarity(source, target);
      if (score >= LEAST_SIMILARITY) pairs.push({ from: source.entry, to: target.entry, score });
    }
  });
  pairBestFirst(pairs);
  return origins;
}

function eachProfile(
  { entries, readBlobs }: Files,
  receive: (profile: Profile) => void,
): Promise<void> {
  const byId = groupBy(entries, (entry) => entry.id);
  return readBlobs([...byId.keys()], (id, content) => {
    if (content.subarray(0, 8000).includes(0)) return;
    const lines = new Map<string, number>();
    let size = 0;
    for (const line of content.toString('latin1').split(/\r?\n/)) {
      increment(lines, line, line.length + 1);
      size += line.length + 1;
    }
    for (const entry of byId.get(id) ?? []) receive({ entry, lines, size });
  });
}

function similarity(one: Profile, other: Profile): number {
  const larger = Math.max(one.size, other.size);
  if (Math.min(one.size, other.size) < larger * LEAST_SIMILARITY) return 0;
  let shared = 0;
  for (const [line, bytes] of one.lines) shared += Math.min(bytes, other.lines.get(line) ?? 0);
  return shared / larger;
}

/** Breaks ties between equal files: a move keeps the end of a path. */
function sharedEnding(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one.at(-1 - length) === other.at(-1 - length)) length += 1;
  return length;
}
