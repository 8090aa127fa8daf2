import { diffLines } from 'diff';
import { memoize } from '../../base/collections.ts';
import type { LineEvidence } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { decodeText } from '../../base/text.ts';
import { shortId } from '../../base/wording.ts';
import type { Review } from '../../commands/review.ts';
import { collectBlobs } from '../../git/objects.ts';
import { commitSnapshot, type Snapshot } from '../../git/snapshot.ts';
import { linesOf, urlPath } from '../../report/findings.ts';
import type { Citer } from '../../report/markdown/parts.ts';
import type { Comparison } from '../comparison.ts';
import type { Source } from '../source.ts';
import type { Run } from './event.ts';

/**
 * The analysis speaks of the test merge, and people look at the head commit. Their lines differ
 * once the base has moved.
 */
export interface Places {
  /** Undefined for a line that only the base brought. */
  atHead(place: LineEvidence): LineEvidence | undefined;
  /** Whether the change added this line, so that a review comment may stand on it. */
  isAdded(place: LineEvidence): boolean;
  cite: Citer;
  citeBase: Citer;
}

/**
 * Past this many edits between two versions of a file, no line of it counts as having a
 * counterpart.
 */
const MOST_EDITS = 20_000;

export async function loadPlaces(
  run: Run,
  source: Source,
  { ref, head, base }: Comparison,
  review: Review,
): Promise<Places> {
  const repository = await source.open();
  const snapshotOf = async (id: string | undefined): Promise<Snapshot> =>
    commitSnapshot(repository, id ? await repository.findCommit(id) : null);
  const [analysed, seen, before] = await Promise.all([
    snapshotOf(ref),
    snapshotOf(head),
    snapshotOf(base),
  ]);
  const oldPaths = new Map(
    review.impact.changed.map(({ path, oldPath }) => [path, oldPath ?? path]),
  );
  const idIn = ({ entries }: Snapshot, path: string): string | undefined => entries.get(path)?.id;

  const { impact, findings } = review;
  const inFindings = findings.flatMap(linesOf).map(({ path }) => path);
  const cited = [
    ...impact.dependents,
    ...impact.untested,
    ...impact.contracts,
    ...impact.contracts.flatMap(({ users }) => users),
  ].map(({ path }) => path);
  const pairs = [
    ...[...inFindings, ...cited].map((path) => [idIn(analysed, path), idIn(seen, path)]),
    ...inFindings.map((path) => [idIn(analysed, path), idIn(before, oldPaths.get(path) ?? path)]),
  ];
  const blobs = await collectBlobs(
    repository,
    pairs.flatMap(([one, other]) => (one && other && one !== other ? [one, other] : [])),
  );
  const counterparts = memoize((key: string) =>
    counterpartLines(...(key.split(' ').map((id) => blobs.get(id)) as [Buffer?, Buffer?])),
  );
  const lineIn = (other: string | undefined, { path, line }: LineEvidence): number | undefined => {
    const own = idIn(analysed, path);
    return !own || !other
      ? undefined
      : own === other
        ? line
        : counterparts(`${own} ${other}`)[line];
  };

  const atHead: Places['atHead'] = (place) => {
    const line = lineIn(idIn(seen, place.path), place);
    return line === undefined ? undefined : { ...place, line };
  };
  const home = `${run.serverUrl}/${run.owner}/${run.repo}`;
  const link = (commit: string, path: string, line?: number): string => {
    // A page that GitHub renders has no line anchors unless it is asked for as plain text.
    const anchor = line ? `${/\.(md|mdx|markdown)$/i.test(path) ? '?plain=1' : ''}#L${line}` : '';
    return `[${code(line ? `${path}:L${line}` : path)}](${home}/blob/${commit}/${urlPath(path)}${anchor})`;
  };
  const commit = (id: string): string => `[${code(shortId(id))}](${home}/commit/${id})`;
  return {
    atHead,
    isAdded: (place) =>
      oldPaths.has(place.path) &&
      lineIn(idIn(before, oldPaths.get(place.path) ?? ''), place) === undefined,
    cite: {
      file(path, line) {
        if (line === undefined) return link(seen.entries.has(path) ? head : ref, path);
        const shown = atHead({ path, line });
        return shown ? link(head, path, shown.line) : link(ref, path, line);
      },
      commit: (id) => commit(id === ref ? head : id),
    },
    citeBase: { file: (path, line) => link(base ?? ref, path, line), commit },
  };
}

/** For each line of `own`, counted from 1, the line of `other` that it equals. */
function counterpartLines(own?: Buffer, other?: Buffer): (number | undefined)[] {
  const parts =
    own && other
      ? diffLines(decodeText(own), decodeText(other), { maxEditLength: MOST_EDITS })
      : undefined;
  const lines: (number | undefined)[] = [undefined];
  let otherLine = 1;
  for (const { added, removed, count } of parts ?? []) {
    for (let passed = 0; passed < count && !added; passed++)
      lines.push(removed ? undefined : otherLine + passed);
    if (!removed) otherLine += count;
  }
  return lines;
}
