import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Repository } from '../repository.ts';
import { type GitContext, GitFailure, records, runGit } from './run.ts';

export type Description = Pick<
  Repository,
  'root' | 'gitDir' | 'commonDir' | 'shallow' | 'hashAlgorithm'
>;

/**
 * What `git rev-parse --local-env-vars` names: hooks inherit these, and they redirect git to the
 * hook's repository.
 */
const REPOSITORY_VARIABLES = new Set([
  'GIT_ALTERNATE_OBJECT_DIRECTORIES',
  'GIT_COMMON_DIR',
  'GIT_CONFIG',
  'GIT_DIR',
  'GIT_GRAFT_FILE',
  'GIT_IMPLICIT_WORK_TREE',
  'GIT_INDEX_FILE',
  'GIT_INTERNAL_SUPER_PREFIX',
  'GIT_OBJECT_DIRECTORY',
  'GIT_PREFIX',
  'GIT_REPLACE_REF_BASE',
  'GIT_SHALLOW_FILE',
  'GIT_WORK_TREE',
]);

export function cleanEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.has(name)),
  );
}

/**
 * Finds the repository by its folder, not by inherited variables, unless the caller named no folder
 * and those variables describe a whole repository.
 */
export async function locate(
  folder: string,
  mayInherit: boolean,
  namedGitDir?: string,
): Promise<{ description: Description; context: GitContext } | null> {
  const clean = cleanEnvironment();
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  const inherits = mayInherit && GIT_DIR !== undefined;
  let description =
    inherits && GIT_WORK_TREE
      ? null
      : await describe({ cwd: folder, env: { ...clean, GIT_DIR: namedGitDir } });
  if (!description && inherits) description = await describe({ cwd: folder, env: process.env });
  if (!description) return null;

  const { root, gitDir } = description;
  const env = {
    ...clean,
    GIT_DIR: gitDir,
    GIT_WORK_TREE: root ?? undefined,
    ...inheritedStorage(description),
  };
  return { description, context: { cwd: root ?? gitDir, env } };
}

async function describe(context: GitContext): Promise<Description | null> {
  const questions = [
    '--absolute-git-dir',
    '--git-common-dir',
    '--is-shallow-repository',
    '--show-object-format',
    '--is-inside-work-tree',
    '--show-cdup',
  ];
  let answers: string[];
  try {
    answers = records(await runGit(context, ['rev-parse', ...questions]), '\n');
  } catch (error) {
    if (error instanceof GitFailure && /not a git repository/i.test(error.stderr)) return null;
    throw error;
  }
  const [gitDir = '', commonDir = '', shallow, format, insideWorkTree, upToRoot] = answers;
  return {
    root: insideWorkTree === 'true' || upToRoot ? resolve(context.cwd, upToRoot ?? '') : null,
    gitDir: resolve(gitDir),
    commonDir: resolve(context.cwd, commonDir),
    shallow: shallow === 'true',
    hashAlgorithm: format === 'sha256' ? 'sha256' : 'sha1',
  };
}

/**
 * A commit in progress may use a temporary index, and a push in progress keeps its objects apart.
 */
function inheritedStorage({ root, gitDir }: Description): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_INDEX_FILE, GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES } =
    process.env;
  const isOurs = (folder: string): boolean =>
    existsSync(folder) && realpathSync.native(folder) === gitDir;
  const kept: NodeJS.ProcessEnv = {};
  if (GIT_DIR && isOurs(GIT_DIR))
    Object.assign(kept, { GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES });
  if (GIT_INDEX_FILE) {
    const file = resolve(root ?? gitDir, GIT_INDEX_FILE);
    const belongsElsewhere = existsSync(join(dirname(file), 'HEAD')) && !isOurs(dirname(file));
    if (existsSync(file) && !belongsElsewhere) kept.GIT_INDEX_FILE = file;
  }
  return kept;
}
