import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { GitActions } from '../repository.ts';
import { askGit, type GitContext, GitFailure, runGit } from './run.ts';

const KEY_WAS_NOT_SET = 5;

export function gitActions(context: GitContext, gitDir: string): GitActions {
  return {
    hooksFolder: async () =>
      resolve(context.cwd, (await runGit(context, ['rev-parse', '--git-path', 'hooks'])).trimEnd()),
    async readConfig(key) {
      const [scope, value] =
        (await askGit(context, ['config', '-z', '--show-scope', '--get', key]))?.split('\0') ?? [];
      return scope === undefined || value === undefined ? null : { scope, value };
    },
    async writeConfig(key, value) {
      try {
        await runGit(context, [
          'config',
          '--local',
          ...(value === null ? ['--unset-all', key] : ['--replace-all', key, value]),
        ]);
      } catch (error) {
        if (!(error instanceof GitFailure && error.status === KEY_WAS_NOT_SET)) throw error;
      }
    },
    stage: (files) => stage(context, gitDir, files),
    mergeTexts: (base, ours, theirs) => mergeTexts(context, { ours, base, theirs }),
  };
}

/**
 * Through a file, since git can then work while this process is busy, which it cannot with a pipe.
 */
async function store(context: GitContext, content: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'toolkit-stage-'));
  try {
    writeFileSync(join(folder, 'content'), content);
    // An object that is about to be packed anyway is not worth the time of compressing well.
    return await runGit(context, [
      '-c',
      'core.looseCompression=1',
      'hash-object',
      '-w',
      '--no-filters',
      '--',
      join(folder, 'content'),
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function stage(
  context: GitContext,
  gitDir: string,
  files: ReadonlyMap<string, string>,
): Promise<void> {
  const entries = await Promise.all(
    [...files].map(async ([path, content]) => {
      const id = await store(context, content);
      return { path, line: `100644 ${id.trim()}\t${path}` };
    }),
  );
  const update = (target: GitContext, chosen: typeof entries): Promise<string> =>
    runGit(
      target,
      ['update-index', '--add', '--index-info'],
      chosen.map(({ line }) => line),
    );

  // `git commit -- path` commits from a temporary index, and then makes the locked one the real
  // one. Unless that gets the same entries, they show as staged in reverse. An entry that the user
  // staged there stays theirs.
  const locked = join(gitDir, 'index.lock');
  if (basename(context.env.GIT_INDEX_FILE ?? '').startsWith('next-index-') && existsSync(locked)) {
    const real = { ...context, env: { ...context.env, GIT_INDEX_FILE: locked } };
    const untouched: typeof entries = [];
    for (const entry of entries) {
      const [inReal, inCommit] = await Promise.all(
        [real, context].map((target) => runGit(target, ['ls-files', '--stage', '--', entry.path])),
      );
      if (inReal === inCommit) untouched.push(entry);
    }
    await update(real, untouched);
  }
  await update(context, entries);
}

async function mergeTexts(
  context: GitContext,
  sides: Record<string, string>,
): ReturnType<GitActions['mergeTexts']> {
  const folder = mkdtempSync(join(tmpdir(), 'toolkit-merge-'));
  try {
    for (const [name, text] of Object.entries(sides)) writeFileSync(join(folder, name), text);
    const names = Object.keys(sides);
    const args = [
      'merge-file',
      ...names.flatMap((name) => ['-L', name]),
      ...names.map((name) => join(folder, name)),
    ];
    const clean = await runGit(context, args).then(
      () => true,
      (error) => {
        // The exit status is the number of conflicts, up to 127.
        if (error instanceof GitFailure && (error.status ?? 128) < 128) return false;
        throw error;
      },
    );
    return { text: readFileSync(join(folder, 'ours'), 'utf8'), clean };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
