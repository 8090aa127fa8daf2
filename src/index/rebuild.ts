import { once } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { someOf } from '../base/wording.ts';
import { readTrackedFile } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { blockIn, pathOfBlock } from './drift.ts';
import { isSameJson, isSameMarkdown } from './equivalence.ts';
import {
  type Block,
  READER_VERSION,
  readerVersionOf,
  serializeFile,
  serializeIndex,
} from './format.ts';
import { renderMarkdown, renderWholePin } from './markdown.ts';
import { bringsNewPin, pinTarget, type Repin } from './pin-target.ts';
import type { Pin } from './schema.ts';
import { parseStoredIndex, quickPin, type StoredIndex } from './stored.ts';
import {
  type BuiltStructure,
  blockReader,
  buildStructure,
  type WrittenStructure,
} from './structure.ts';
import { generatedPart, hasUserMarker, withUserSection } from './user-section.ts';

export interface Rebuilt {
  json: string;
  /**
   * Takes the Markdown as it is at the moment of writing, since the user may have saved it in the
   * meantime.
   */
  markdown(existing: string | null): string;
  pin: Pin | null;
  pinMoved: boolean;
  structure: WrittenStructure;
}

/** The two index files for a snapshot, given the JSON that exists. It writes nothing. */
export async function rebuildIndex(
  project: Project,
  json: string | null,
  repin: Repin = 'if due',
): Promise<Rebuilt> {
  const stored = once(async () => {
    const index = json === null ? null : await parseStoredIndex(json, project.cache);
    if (!index?.foreign) return index;
    throw new ToolkitError(
      `${INDEX_JSON} was written by another program.`,
      'Move or delete it, then run `toolkit index` again.',
    );
  });
  const oldPin = (await quickPin(json ?? '', project.cache)) ?? (await stored())?.pin ?? null;
  const [built, target] = await Promise.all([
    buildStructure(project),
    pinTarget(project, oldPin, repin),
  ]);
  const structure =
    built.unread.length === 0 ? built.structure : withUnreadBlocks(built, await stored());
  const pin = target ? await (await import('./pin.ts')).buildPin(target) : oldPin;
  const render = (shown: Pin | null): string =>
    renderMarkdown(shown, structure, blockReader(structure));
  const formerly = oldPin && pin !== oldPin ? render(oldPin) : '';
  const generated = await chooseRows(project, pin, render(pin));
  return {
    json: jsonToWrite(json, pin, structure),
    markdown(existing) {
      const saysTheSame =
        existing !== null &&
        hasUserMarker(existing) &&
        isSameMarkdown(generatedPart(existing), generated);
      return saysTheSame ? existing : withUserSection(generated, existing, formerly);
    },
    pin,
    pinMoved: pin?.commit !== oldPin?.commit,
    structure,
  };
}

/**
 * A file that says the same stays as it is: neither a formatter's layout nor an upgrade is a reason
 * to write.
 */
function jsonToWrite(
  existing: string | null,
  pin: Pin | null,
  structure: WrittenStructure,
): string {
  if (existing === null) return serializeIndex(pin, structure);
  const readerVersion = readerVersionOf(existing);
  const likeExisting = serializeIndex(pin, structure, readerVersion);
  if (isSameJson(existing, likeExisting)) return existing;
  return readerVersion === READER_VERSION ? likeExisting : serializeIndex(pin, structure);
}

/**
 * Branches that renew the pin must write the same page, so they keep the rows of files that only
 * some still have.
 */
async function chooseRows(
  project: Project,
  pin: Pin | null,
  withoutGoneRows: string,
): Promise<string> {
  const whole = renderWholePin(pin);
  if (!pin || whole === withoutGoneRows) return withoutGoneRows;
  // Git need not be asked about rows that were dropped before.
  const current = await readTrackedFile(project, INDEX_MARKDOWN);
  if (current && generatedPart(current.toString()) === withoutGoneRows) return withoutGoneRows;
  return (await bringsNewPin(project, pin)) ? whole : withoutGoneRows;
}

/**
 * Files outside a sparse, partial checkout cannot have been changed here, so their old blocks still
 * hold.
 */
function withUnreadBlocks(
  { structure, unread }: BuiltStructure<string>,
  stored: StoredIndex | null,
): WrittenStructure {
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
      ...Object.fromEntries(
        kept('files').map(([path, block]) => [path, serializeFile(block as Block)]),
      ),
    },
    packages: { ...structure.packages, ...Object.fromEntries(kept('packages')) },
  } as WrittenStructure;
}
