import { INDEX_JSON, INDEX_MARKDOWN, LOCAL_FOLDER } from '../base/own-files.ts';
import { asPlainUtf8 } from '../base/text.ts';
import { readOwnFile, readTrackedFile } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { type Comparison, compareIndex } from './compare.ts';
import type { Drift } from './drift.ts';
import { isSameMarkdown } from './equivalence.ts';
import { renderMarkdown, renderWholePin } from './markdown.ts';
import { type PinAge, pinAge } from './pin-age.ts';
import type { Pin } from './schema.ts';
import type { StoredIndex } from './stored.ts';
import { driftFromUpgrade } from './upgrade.ts';
import { generatedPart } from './user-section.ts';

export type Tier = 'fresh' | 'aging' | 'stale' | 'unknown' | 'missing';

export interface IndexTexts {
  /** Left as bytes, since it can be large and little of it is ever read as text. */
  json: Buffer;
  markdown: string | null;
}

export interface Freshness extends Pick<Comparison, 'versionsOf'> {
  tier: Exclude<Tier, 'missing'>;
  /** The share of blocks that a rebuild leaves unchanged, from 0 to 100. */
  score: number;
  texts: IndexTexts;
  stored: Omit<StoredIndex, 'structure'>;
  /** Source files and manifests whose blocks could not be built. */
  unread: string[];
  drift: Drift[];
  /** What differs only because an earlier version wrote the index. It is no part of `drift`. */
  driftFromUpgrade: Drift[];
  /** The first line of the Markdown that a rebuild would change. */
  markdownDriftsAt: number | null;
  age: PinAge | null;
}

export function indexPaths({ config }: Pick<Project, 'config'>): {
  json: string;
  markdown: string;
} {
  const folder = config.index.track ? '' : `${LOCAL_FOLDER}/`;
  return { json: folder + INDEX_JSON, markdown: folder + INDEX_MARKDOWN };
}

/** The tracked index is part of the snapshot. One that is kept local exists only on disk. */
async function readIndexTexts(project: Project): Promise<IndexTexts | null> {
  const { root } = project.repository;
  const read = async (path: string): Promise<Buffer | null> => {
    const content = project.config.index.track
      ? await readTrackedFile(project, path)
      : root && readOwnFile(root, path);
    return content ? asPlainUtf8(content) : null;
  };
  const paths = indexPaths(project);
  const [json, markdown] = await Promise.all([read(paths.json), read(paths.markdown)]);
  return json && { json, markdown: markdown?.toString() ?? null };
}

/** Null when the snapshot has no index of ours. */
export async function assessFreshness(
  project: Project,
  countCommits = false,
): Promise<Freshness | null> {
  const texts = await readIndexTexts(project);
  if (!texts) return null;
  const comparison = await compareIndex(project, texts.json);
  const { stored, built, entries, blockOf, versionsOf } = comparison;
  if (stored.foreign) return null;
  const age = stored.pin && (await pinAge(project, stored.pin, countCommits));
  const found = { texts, stored, unread: built.unread, age, versionsOf };
  if (stored.damage)
    return {
      ...found,
      tier: 'stale',
      score: 0,
      drift: [],
      driftFromUpgrade: [],
      markdownDriftsAt: null,
    };

  const isBlind = built.unread.length > 0;
  const actual = generatedPart(texts.markdown ?? '');
  const expected = renderMarkdown(stored.pin, built.structure, blockOf);
  const isInOrder =
    isBlind || isSameMarkdown(actual, expected) || onlyOutlivesRows(actual, expected, stored.pin);
  const markdownDriftsAt = isInOrder ? null : firstDifference(actual, expected);
  const excused = new Set(await driftFromUpgrade(project, comparison));
  const drift = comparison.drift.filter((entry) => !excused.has(entry));

  let tier: Freshness['tier'] = age?.verdict ?? 'fresh';
  if (drift.length > 0 || markdownDriftsAt !== null) tier = 'stale';
  else if (isBlind && tier !== 'stale') tier = 'unknown';
  else if (excused.size > 0 && tier === 'fresh') tier = 'aging';
  const score =
    entries === 0 ? 100 : Math.floor((100 * (entries - comparison.drift.length)) / entries);
  return { ...found, tier, score, drift, driftFromUpgrade: [...excused], markdownDriftsAt };
}

/**
 * One branch renews the pin while another deletes a file that only the new pin names. Both are
 * right and they merge cleanly, so a row too many is no staleness: the page says as of which commit
 * it holds, and the next commit drops it.
 */
function onlyOutlivesRows(actual: string, expected: string, pin: Pin | null): boolean {
  const wholePin = renderWholePin(pin);
  if (isSameMarkdown(actual, wholePin)) return true;
  const lines = actual.split('\n');
  const allowed = new Set([...expected.split('\n'), ...wholePin.split('\n')]);
  return (
    lines.every((line) => allowed.has(line)) &&
    expected.split('\n').every((line) => lines.includes(line))
  );
}

function firstDifference(actual: string, expected: string): number | null {
  const have = actual.trimEnd().split('\n');
  const want = expected.trimEnd().split('\n');
  const index = have.findIndex((line, at) => line !== want[at]);
  if (index !== -1) return index + 1;
  return have.length < want.length ? have.length : null;
}
