import { ToolkitError } from '../base/errors.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { someOf } from '../base/wording.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import { type Project, projectAt } from '../project/project.ts';
import { blockIn, pathOfBlock } from './drift.ts';
import { serializeIndex } from './format.ts';
import { renderMarkdown } from './markdown.ts';
import { pinAge } from './pin-age.ts';
import type { Pin, Structure } from './schema.ts';
import { parseStoredIndex, type StoredIndex } from './stored.ts';
import { type BuiltStructure, buildStructure } from './structure.ts';
import { withUserSection } from './user-section.ts';

export interface Rebuilt {
  json: string;
  /** Takes the Markdown as it is at the moment of writing, since the user may have saved it in the meantime. */
  markdown(existing: string | null): string;
  pin: Pin | null;
  pinMoved: boolean;
  structure: Structure;
}

/** The two index files for a snapshot, given the JSON that exists. It writes nothing. */
export async function rebuildIndex(project: Project, json: string | null, repin: boolean): Promise<Rebuilt> {
  const stored = json === null ? null : await parseStoredIndex(json, project.cache);
  if (stored?.foreign) {
    throw new ToolkitError(
      `${INDEX_JSON} was written by another program.`,
      'Move or delete it, then run `toolkit index` again.',
    );
  }
  const [built, target] = await Promise.all([buildStructure(project), pinTarget(project, stored?.pin ?? null, repin)]);
  const structure = withUnreadBlocks(built, stored);
  let pin = stored?.pin ?? null;
  if (target) {
    const { buildPin } = await import('./pin.ts');
    pin = await buildPin(await projectAt(project, target));
  }
  const formerly = stored?.pin && pin !== stored.pin ? renderMarkdown(stored.pin, structure) : '';
  return {
    json: serializeIndex(pin, structure),
    markdown: (existing) => withUserSection(renderMarkdown(pin, structure), existing, formerly),
    pin,
    pinMoved: pin?.commit !== stored?.pin?.commit,
    structure,
  };
}

/** The commit to pin, or null to keep the pin. A branch that moved it would conflict with every other that did. */
async function pinTarget(project: Project, pin: Pin | null, repin: boolean): Promise<Commit | null> {
  const { repository, snapshot, config } = project;
  if (!snapshot.commit) return null;
  const mustMove = !pin || repin;
  if (!mustMove) {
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
function withUnreadBlocks({ structure, unread }: BuiltStructure, stored: StoredIndex | null): Structure {
  if (unread.length === 0) return structure;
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
    files: { ...structure.files, ...Object.fromEntries(kept('files')) },
    packages: { ...structure.packages, ...Object.fromEntries(kept('packages')) },
  } as Structure;
}
