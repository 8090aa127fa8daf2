import { spawn } from 'node:child_process';
import { ToolkitError } from '../../base/errors.ts';
import { findGit } from './find-git.ts';

export interface GitContext {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Only the fetch and the push of `toolkit ci` set this. */
  mayUseNetwork?: boolean;
}

export class GitFailure extends ToolkitError {
  readonly status: number | null;
  readonly stderr: string;

  constructor(command: string, status: number | null, stderr: string) {
    super(
      `git ${command} failed: ${stderr.trim() || `exit status ${status}`}`,
      stderr.includes('safe.')
        ? 'If you trust this repository, change the setting of git that it names.'
        : 'Mend what git reports; `git fsck` shows whether the repository is damaged.',
    );
    this.status = status;
    this.stderr = stderr;
  }
}

const FIXED_ENVIRONMENT: NodeJS.ProcessEnv = {
  LC_ALL: 'C',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_TERMINAL_PROMPT: '0',
  GIT_FLUSH: '0',
  GIT_LITERAL_PATHSPECS: '1',
  GIT_GLOB_PATHSPECS: '0',
  GIT_NOGLOB_PATHSPECS: '0',
  GIT_ICASE_PATHSPECS: '0',
};

// A partial clone fetches missing objects unasked. Versions that lack the first switch stop at the
// second.
const OFFLINE: NodeJS.ProcessEnv = { GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };

// A file system monitor is a program of the config's choosing, and personal attributes change what
// counts as text.
const FIXED_CONFIG = ['-c', 'core.fsmonitor=', '-c', 'core.attributesFile='];

/**
 * Runs git and hands over its output as it arrives, pausing while `receive` returns a promise that
 * is not settled. `input` has the lines of its standard input.
 */
export function streamGit(
  context: GitContext,
  args: readonly string[],
  input: readonly string[] | undefined,
  receive: (chunk: Buffer) => unknown,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = spawn(findGit(), [...FIXED_CONFIG, ...args], {
      cwd: context.cwd,
      env: { ...context.env, ...FIXED_ENVIRONMENT, ...(!context.mayUseNetwork && OFFLINE) },
      windowsHide: true,
    });
    const complaints: Buffer[] = [];
    child.on('error', reject);
    child.stderr.on('data', (chunk: Buffer) => complaints.push(chunk));
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        const pause = receive(chunk);
        if (!(pause instanceof Promise)) return;
        child.stdout.pause();
        pause.then(() => child.stdout.resume(), reject);
      } catch (error) {
        child.stdout.destroy();
        reject(error);
      }
    });
    child.on('close', (status) => {
      if (status === 0) resolve();
      else reject(new GitFailure(args[0] ?? '', status, Buffer.concat(complaints).toString()));
    });
    // When git stops reading early, its exit status says why.
    child.stdin.on('error', () => {});
    child.stdin.end(input?.map((line) => `${line}\n`).join(''));
  });
}

export async function runGit(
  context: GitContext,
  args: readonly string[],
  input?: readonly string[],
): Promise<string> {
  const chunks: Buffer[] = [];
  await streamGit(context, args, input, (chunk) => chunks.push(chunk));
  return Buffer.concat(chunks).toString();
}

/** For commands that answer "there is none" with exit status 1. */
export async function askGit(context: GitContext, args: readonly string[]): Promise<string | null> {
  try {
    return (await runGit(context, args)).trim();
  } catch (error) {
    if (error instanceof GitFailure && error.status === 1) return null;
    throw error;
  }
}

/** Splits output in which `end` follows every record. */
export function records(output: string, end: '\0' | '\n'): string[] {
  return output.split(end).slice(0, -1);
}
