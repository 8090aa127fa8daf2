import fs from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { GitIndexManager } from 'isomorphic-git/managers';
import { FileSystem } from 'isomorphic-git/models';
import { errorMessage, ToolkitError } from '../../base/errors.ts';
import { childOf, pathWithin } from '../../base/paths.ts';
import { type Entry, entryKind, type Location, type WorkTreeListing } from '../repository.ts';
import { readIfPresent } from './locate.ts';

interface IndexRecord {
  path: string;
  oid: string;
  mode: number;
  size: number;
  mtimeSeconds: number;
  mtimeNanoseconds: number;
  flags: { stage: number; skipWorktree?: boolean; intentToAdd?: boolean };
}

async function readIndex({ gitDir }: Location): Promise<IndexRecord[]> {
  let records: IndexRecord[] = [];
  try {
    await GitIndexManager.acquire(
      { fs: new FileSystem(fs), gitdir: gitDir, cache: {} },
      (index) => {
        records = index.entriesFlat;
      },
    );
  } catch (error) {
    throw new ToolkitError(
      `Without the git program, this repository's index cannot be read: ${errorMessage(error).split('\n').at(-1)}`,
      'Install git, or analyse a commit with --ref HEAD.',
    );
  }
  return records;
}

function entryOf(record: IndexRecord): Entry {
  return { path: record.path, id: record.oid, kind: entryKind(record.mode.toString(8)) };
}

export async function listStaged(location: Location): Promise<Entry[]> {
  const records = await readIndex(location);
  return records
    .filter(({ flags }) => (flags.stage === 0 || flags.stage === 2) && !flags.intentToAdd)
    .map(entryOf);
}

export async function listWorkTree(location: Location, root: string): Promise<WorkTreeListing> {
  const records = await readIndex(location);
  const indexTime =
    fs.statSync(join(location.gitDir, 'index'), { bigint: true, throwIfNoEntry: false })?.mtimeNs ??
    0n;
  const mayDiffer = (record: IndexRecord): boolean => {
    if (record.flags.skipWorktree || entryOf(record).kind === 'submodule') return false;
    if (record.flags.stage !== 0 || record.flags.intentToAdd) return true;
    const recorded = BigInt(record.mtimeSeconds) * 1_000_000_000n + BigInt(record.mtimeNanoseconds);
    try {
      const { size, mtimeNs } = fs.lstatSync(join(root, record.path), { bigint: true });
      // A file saved in the same instant as the index may have changed again without a trace in its
      // time.
      return size !== BigInt(record.size) || mtimeNs !== recorded || mtimeNs >= indexTime;
    } catch {
      return true;
    }
  };
  const dirty = new Set(records.filter(mayDiffer).map((record) => record.path));
  const known = new Set(records.map((record) => record.path));
  const excludes = `${readIfPresent(join(location.commonDir, 'info', 'exclude'))}\nnode_modules/`;
  for (const path of unignoredFiles(root, '', [{ folder: '', rules: rulesOf(excludes) }])) {
    if (!known.has(path)) dirty.add(path);
  }
  return { tracked: records.map(entryOf), dirty: [...dirty] };
}

type IgnoreFile = { folder: string; rules: Ignore };

function rulesOf(text: string): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
}

/**
 * `outer` lists the ignore files that apply, nearest first: the nearest one with an opinion
 * decides.
 */
function* unignoredFiles(root: string, folder: string, outer: IgnoreFile[]): Generator<string> {
  const children = fs.readdirSync(join(root, folder), { withFileTypes: true });
  if (folder !== '' && children.some((child) => child.name === '.git')) return;
  const hasOwn = children.some((child) => child.name === '.gitignore' && child.isFile());
  const files = hasOwn
    ? [{ folder, rules: rulesOf(readIfPresent(join(root, folder, '.gitignore'))) }, ...outer]
    : outer;
  for (const child of children) {
    const path = childOf(folder, child.name);
    if (child.name === '.git' || isIgnored(child.isDirectory() ? `${path}/` : path, files))
      continue;
    if (child.isDirectory()) yield* unignoredFiles(root, path, files);
    else yield path;
  }
}

function isIgnored(path: string, files: IgnoreFile[]): boolean {
  for (const { folder, rules } of files) {
    const { ignored, unignored } = rules.test(pathWithin(folder, path));
    if (ignored || unignored) return ignored;
  }
  return false;
}
