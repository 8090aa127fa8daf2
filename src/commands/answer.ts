import { realpathSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { repositoryPath } from '../base/disk-paths.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { isInside, joinPath, nameOf } from '../base/paths.ts';
import type { ProgressListener } from '../base/progress.ts';
import { nearest } from '../base/suggest.ts';
import { warmUpParser } from '../code/parsers/read.ts';
import { openRepository } from '../git/open.ts';
import { type Snapshot, takeSnapshot } from '../git/snapshot.ts';
import { Cache } from '../project/cache/cache.ts';
import type { Config } from '../project/config/config.ts';
import { loadConfig } from '../project/config/load.ts';
import type { Project } from '../project/project.ts';
import { RULE_IDS } from '../rules/all.ts';

export interface Options {
  /** Any folder of the repository. The default is the working directory. */
  cwd?: string | undefined;
  /** Read the staged tree, not the work tree. */
  staged?: boolean | undefined;
  /** Read this commit, not the work tree. */
  ref?: string | undefined;
  onProgress?: ProgressListener | undefined;
}

export interface InternalOptions extends Options {
  /** Leaves the cache as it is. */
  dryRun?: boolean | undefined;
  /** Take the config from this commit, where the analysed one is not to be trusted with it. */
  configRef?: string | undefined;
  /** As for `openRepository`. */
  gitDir?: string | undefined;
}

export interface Answer {
  /** The analysed commit, or HEAD beneath uncommitted work. Null before the first commit. */
  commit: string | null;
  snapshot: Snapshot['kind'];
  warnings: Warning[];
}

/** Opens the snapshot, runs one analysis on it, and names the snapshot in the result. */
export async function answer<Body extends { warnings: Warning[] }>(
  options: InternalOptions,
  analyse: (project: Project) => Promise<Body>,
): Promise<Answer & Body> {
  const repository = await openRepository(options.cwd, options.gitDir);
  const cache = new Cache(repository.commonDir);
  if (cache.isEmpty()) warmUpParser();
  const snapshot = await takeSnapshot(repository, options);
  try {
    const configOf = (holder: Snapshot): Promise<Config> => loadConfig(holder, cache, RULE_IDS);
    const { configRef: ref, onProgress = () => {} } = options;
    const config = await configOf(ref ? await takeSnapshot(repository, { ref }) : snapshot);
    const body = await analyse({ repository, cache, snapshot, config, configOf, onProgress });
    return { commit: snapshot.commit?.id ?? null, snapshot: snapshot.kind, ...body };
  } finally {
    if (!options.dryRun) cache.save(snapshot.entries.size);
    cache.close();
  }
}

export function wholeNumber(name: string, value: number | undefined, fallback: number): number {
  if (value === undefined) return fallback;
  if (Number.isInteger(value) && value > 0) return value;
  throw new ToolkitError(
    `${name} must be a whole number above 0.`,
    `Give one, as in --${name} 20.`,
  );
}

/**
 * The files that a path names, read from the caller's folder first and then from the repository's
 * root.
 */
export function filesAt(
  { repository, snapshot }: Project,
  { cwd }: Options,
  written: string,
): string[] {
  const fromCaller =
    repositoryPath(repository.root ?? '', resolve(realpathSync.native(cwd ?? '.'), written)) ??
    '..';
  const fromRoot = joinPath('', written.replaceAll('\\', '/'));
  const paths = [...snapshot.entries.keys()];
  for (const candidate of isAbsolute(written) ? [fromCaller] : [fromCaller, fromRoot]) {
    const files = snapshot.entries.has(candidate)
      ? [candidate]
      : paths.filter((path) => isInside(candidate, path));
    if (files.length > 0) return files;
  }
  const namesakes = paths.filter(
    (path) => nameOf(path).toLowerCase() === nameOf(fromRoot).toLowerCase(),
  );
  const guess = nearest(fromCaller, namesakes.length > 0 ? namesakes : paths);
  throw new ToolkitError(
    `There is no file "${written}" in this snapshot.`,
    guess ? `The nearest is ${guess}.` : 'Add a file first.',
  );
}

export function fileAt(project: Project, options: Options, written: string): string {
  if (!written) throw new ToolkitError('No file is named.', 'Give the path of one.');
  const [path = '', ...others] = filesAt(project, options, written);
  if (others.length === 0 && nameOf(path) === nameOf(written.replaceAll('\\', '/'))) return path;
  throw new ToolkitError(`"${written}" is a folder.`, `Name a file, such as ${path}.`);
}
