import { INDEX_JSON, INDEX_MARKDOWN, LOCAL_FOLDER } from '../base/own-files.ts';
import { decodeText, withUnixLineEnds } from '../base/text.ts';
import { readFile } from '../git/snapshot.ts';
import type { Project } from '../project/project.ts';
import { readOwnFile } from './disk.ts';
import { type Drift, findDrift } from './drift.ts';
import { renderMarkdown } from './markdown.ts';
import { type PinAge, pinAge } from './pin-age.ts';
import { parseStoredIndex, type StoredIndex } from './stored.ts';
import { type BuiltStructure, buildStructure } from './structure.ts';
import { generatedPart } from './user-section.ts';

export type Tier = 'fresh' | 'aging' | 'stale' | 'unknown' | 'missing';

export interface IndexTexts {
  json: string | null;
  markdown: string | null;
}

export interface Freshness {
  tier: Exclude<Tier, 'missing'>;
  /** The share of blocks that a rebuild leaves unchanged, from 0 to 100. */
  score: number;
  texts: IndexTexts;
  stored: StoredIndex;
  built: BuiltStructure;
  drift: Drift[];
  /** The first line of the Markdown that a rebuild would change. */
  markdownDriftsAt: number | null;
  age: PinAge | null;
}

export function indexPaths({ config }: Pick<Project, 'config'>): { json: string; markdown: string } {
  const folder = config.index.track ? '' : `${LOCAL_FOLDER}/`;
  return { json: folder + INDEX_JSON, markdown: folder + INDEX_MARKDOWN };
}

/** The tracked index is part of the snapshot. One that is kept local exists only on disk. */
export async function readIndexTexts(project: Project): Promise<IndexTexts> {
  const { root } = project.repository;
  const read = async (path: string): Promise<string | null> => {
    const content = project.config.index.track
      ? await readFile(project.snapshot, path)
      : root && readOwnFile(root, path);
    return content ? withUnixLineEnds(decodeText(content)) : null;
  };
  const paths = indexPaths(project);
  const [json, markdown] = await Promise.all([read(paths.json), read(paths.markdown)]);
  return { json, markdown };
}

/** Null when the snapshot has no index of ours. */
export async function assessFreshness(project: Project, countCommits = false): Promise<Freshness | null> {
  const texts = await readIndexTexts(project);
  const stored = texts.json === null ? null : await parseStoredIndex(texts.json, project.cache);
  if (!stored || stored.foreign) return null;
  const [built, age] = await Promise.all([
    buildStructure(project),
    stored.pin && pinAge(project, stored.pin, countCommits),
  ]);
  if (stored.damage) return { tier: 'stale', score: 0, texts, stored, built, drift: [], markdownDriftsAt: null, age };

  const { drift, entries } = findDrift(stored.structure, built);
  const isBlind = built.unread.length > 0;
  const markdownDriftsAt = isBlind
    ? null
    : firstDifference(generatedPart(texts.markdown ?? ''), renderMarkdown(stored.pin, built.structure));
  const isStale = drift.length > 0 || markdownDriftsAt !== null || age?.verdict === 'stale';
  const tier = isStale ? 'stale' : isBlind ? 'unknown' : (age?.verdict ?? 'fresh');
  const score = entries === 0 ? 100 : Math.floor((100 * (entries - drift.length)) / entries);
  return { tier, score, texts, stored, built, drift, markdownDriftsAt, age };
}

function firstDifference(actual: string, expected: string): number | null {
  const [have, want] = [actual, expected].map((text) => text.trimEnd().split('\n')) as [string[], string[]];
  const index = have.findIndex((line, at) => line !== want[at]);
  return index !== -1 ? index + 1 : have.length < want.length ? have.length : null;
}
