import { once } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { someOf } from '../base/wording.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import { type Project, projectAt } from '../project/project.ts';
import { blockIn, pathOfBlock } from './drift.ts';
import { type Block, serializeFile, serializeIndex } from './format.ts';
import { renderMarkdown } from './markdown.ts';
import { daysBetween, pinAge } from './pin-age.ts';
import type { Pin } from './schema.ts';
import { parseStoredIndex, quickPin, type StoredIndex } from './stored.ts';
import { type BuiltStructure, blockReader, buildStructure, type WrittenStructure } from './structure.ts';
import { withUserSection } from './user-section.ts';

export interface Rebuilt {
  json: string;
  /** Takes the Markdown as it is at the moment of writing, since the user may have saved it in the meantime. */
  markdown(existing: string | null): string;
  pin: Pin | null;
  pinMoved: boolean;
  structure: WrittenStructure;
}

/** When the pin may move: `always`, `if due` (too old or lost), or `if old`, which need not ask git about it. */
export type Repin = 'always' | 'if due' | 'if old';

/** The two index files for a snapshot, given the JSON that exists. It writes nothing. */
export async function rebuildIndex(project: Project, json: string | null, repin: Repin = 'if due'): Promise<Rebuilt> {
  const stored = once(async () => {
    const index = json === null ? null : await parseStoredIndex(json, project.cache);
    if (!index?.foreign) return index;
    throw new ToolkitError(
      `${INDEX_JSON} was written by another program.`,
      'Move or delete it, then run `toolkit index` again.',
    );
  });
  const oldPin = (await quickPin(json ?? '', project.cache)) ?? (await stored())?.pin ?? null;
  const [built, target] = await Promise.all([buildStructure(project), pinTarget(project, oldPin, repin)]);
  const structure = built.unread.length === 0 ? built.structure : withUnreadBlocks(built, await stored());
  const pin = target ? await (await import('./pin.ts')).buildPin(await projectAt(project, target)) : oldPin;
  const render = (shown: Pin | null): string => renderMarkdown(shown, structure, blockReader(structure));
  const formerly = oldPin && pin !== oldPin ? render(oldPin) : '';
  return {
    json: serializeIndex(pin, structure),
    markdown: (existing) => withUserSection(render(pin), existing, formerly),
    pin,
    pinMoved: pin?.commit !== oldPin?.commit,
    structure,
  };
}

/** The commit to pin, or null to keep the pin. A branch that moved it would conflict with every other that did. */
async function pinTarget(project: Project, pin: Pin | null, repin: Repin): Promise<Commit | null> {
  const { repository, snapshot, config } = project;
  if (!snapshot.commit) return null;
  const mustMove = !pin || repin === 'always';
  if (!mustMove) {
    const { warnAfterDays, failAfterDays, failAfterCommits } = config.index;
    const isYoung = daysBetween(pin, snapshot.commit) <= Math.min(warnAfterDays, failAfterDays);
    if (repin === 'if old' && isYoung && failAfterCommits === undefined) return null;
    const { verdict } = await pinAge(project, pin);
    if (verdict === 'fresh' || (verdict === 'unknown' && repository.shallow)) return null;
  }
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  // An index that is not tracked is never merged, so it follows HEAD on any branch.
  if (!config.index.track || (branch?.checkedOut && snapshot.kind !== 'commit')) return snapshot.commit;
  if (!mustMove) return null;
  return (branch && (await sharedCommit(repository, snapshot, branch.tip))) ?? snapshot.commit;
}

/** Files outside a sparse, partial checkout cannot have been changed here, so their old blocks still hold. */
function withUnreadBlocks({ structure, unread }: BuiltStructure<string>, stored: StoredIndex | null): WrittenStructure {
  if (!stored || stored.damage) {
    throw new ToolkitError(
      `The index cannot be built, because these files cannot be read: ${someOf(unread, 3)}.`,
      'Check their permissions. In a partial clone, check them out first: `git sparse-checkout disable`.',
    );
  }
  const unknown = new Set(unread);
  const kept = (section: 'files' | 'packages'): [string, unknown][] =>
    Object.keys(stored.structure[section])
      .filter((key) => unknown.has(pathOfBlock(section, key)))
      .map((key) => [key, blockIn(stored.structure, section, key)]);
  return {
    ...structure,
    files: {
      ...structure.files,
      ...Object.fromEntries(kept('files').map(([path, block]) => [path, serializeFile(block as Block)])),
    },
    packages: { ...structure.packages, ...Object.fromEntries(kept('packages')) },
  } as WrittenStructure;
}
