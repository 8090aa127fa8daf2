import { readFileSync, writeFileSync } from 'node:fs';
import { compareText, recordOf, stringsIn } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { displayFolder, folderOf } from '../base/paths.ts';
import { decodeText, withUnixLineEnds } from '../base/text.ts';
import { actionsOf } from '../git/open.ts';
import type { GitActions, Repository } from '../git/repository.ts';
import { blockIn, sameBlock } from '../index/drift.ts';
import { type Block, type Blocks, SECTIONS, serializeIndex } from '../index/format.ts';
import { pinShownIn } from '../index/markdown.ts';
import { parseStoredIndex, pinRank } from '../index/stored.ts';
import { generatedPart } from '../index/user-section.ts';
import { Cache } from '../project/cache/cache.ts';

// A merge driver sees three versions of one file and not the merged tree, so it merges the index as
// data.

export type Versions<Value = string> = [base: Value, ours: Value, theirs: Value];

function eachVersion<Value, Result>(
  [base, ours, theirs]: Versions<Value>,
  read: (version: Value) => Result,
): Versions<Result> {
  return [read(base), read(ours), read(theirs)];
}

/**
 * Git's merge driver. The result replaces the file of our side. Gives false where conflicts remain.
 */
export async function mergeFiles(
  repository: Repository,
  path: string,
  files: Versions,
): Promise<boolean> {
  const versions = eachVersion(files, (file) => withUnixLineEnds(decodeText(readFileSync(file))));
  const { text, clean } =
    path === INDEX_JSON
      ? { text: await mergeJson(versions, new Cache(repository.commonDir)), clean: true }
      : await mergeMarkdown(versions, actionsOf(repository));
  writeFileSync(files[1], text);
  return clean;
}

/** The side that changed. Where both did, `resolve` decides. */
function threeWay<Value>([base, ours, theirs]: Versions<Value>, resolve: () => Value): Value {
  if (sameBlock(base, ours) || sameBlock(ours, theirs)) return theirs;
  return sameBlock(base, theirs) ? ours : resolve();
}

export async function mergeJson(
  [baseText, oursText, theirsText]: Versions,
  cache: Cache,
): Promise<string> {
  const base = await parseStoredIndex(baseText, cache);
  const ours = await parseStoredIndex(oursText, cache);
  const theirs = await parseStoredIndex(theirsText, cache);
  if ([ours, theirs].some(({ damage, foreign }) => damage || foreign)) {
    throw new ToolkitError(
      `One side's ${INDEX_JSON} cannot be read.`,
      'Run `toolkit index` after the merge.',
    );
  }
  const pin = threeWay([base.pin, ours.pin, theirs.pin], () =>
    !theirs.pin || (ours.pin && pinRank(ours.pin) >= pinRank(theirs.pin)) ? ours.pin : theirs.pin,
  );

  const sections = SECTIONS.map((section) => {
    const keys = new Set(
      [ours, theirs].flatMap(({ structure }) => Object.keys(structure[section])),
    );
    const blocks = [...keys].map((key) => {
      const versions = eachVersion([base, ours, theirs], ({ structure }) =>
        blockIn(structure, section, key),
      );
      return [key, threeWay(versions, () => mergeBlock(versions))] as const;
    });
    return [section, Object.fromEntries(blocks.filter(([, block]) => block !== undefined))];
  });
  const structure = Object.fromEntries(sections) as Blocks<Block>;
  // One side may have emptied a directory that the other added to, or each may have removed half of
  // it.
  const directories = {
    ...ours.structure.directories,
    ...theirs.structure.directories,
    ...structure.directories,
  } as Blocks<Block>['directories'];
  const inUse = new Set(Object.keys(structure.files).map((path) => displayFolder(folderOf(path))));
  structure.directories = Object.fromEntries(
    Object.entries(directories).filter(([folder]) => inUse.has(folder)),
  );
  return serializeIndex(pin, structure, Math.min(ours.readerVersion, theirs.readerVersion));
}

/** A name stays if neither side removed it. */
function mergeBlock(versions: Versions<unknown>): unknown {
  if (versions[1] === undefined || versions[2] === undefined) return undefined;
  const [base, ours, theirs] = eachVersion(versions, recordOf);
  const fields = Object.entries(ours).map(([field, value]) => {
    if (!Array.isArray(value))
      return [field, threeWay([base[field], value, theirs[field]], () => value)];
    const [was, left, right] = eachVersion([base, ours, theirs], (block) =>
      stringsIn(block[field]),
    );
    const names = [...new Set([...left, ...right])].filter(
      (name) => !was.includes(name) || (left.includes(name) && right.includes(name)),
    );
    return [field, names.sort()];
  });
  return Object.fromEntries(fields);
}

/** Only the user's own section can conflict. */
export async function mergeMarkdown(
  versions: Versions,
  git: GitActions,
): Promise<{ text: string; clean: boolean }> {
  const generated = eachVersion(versions, generatedPart);
  const top = threeWay(generated, () => {
    const ranks = eachVersion(eachVersion(generated, pinShownIn), (pin) =>
      pin ? pinRank(pin) : '',
    );
    const [, ourRank, theirRank] = ranks;
    if (ourRank === theirRank) return withoutDroppedRows(generated);
    const [, ours, theirs] = generated;
    const newer = compareText(ourRank, theirRank) > 0 ? ourRank : theirRank;
    return threeWay(ranks, () => newer) === ourRank ? ours : theirs;
  });
  const [baseRest, ourRest, theirRest] = eachVersion(versions, (text) =>
    text.slice(generatedPart(text).length),
  );
  const { text, clean } = await git.mergeTexts(baseRest, ourRest, theirRest);
  return { text: top + text, clean };
}

/** Under one pin, a side only ever drops rows. A heading goes with its last row. */
function withoutDroppedRows([base, ours, theirs]: Versions): string {
  const kept = new Set(theirs.split('\n'));
  const dropped = new Set(base.split('\n').filter((line) => !kept.has(line)));
  const lines = ours.split('\n').filter((line) => !dropped.has(line));
  return lines.join('\n').replace(/^## .*\n\n+(?=## |$(?![\s\S]))/gm, '');
}
