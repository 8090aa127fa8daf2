import { spawnSync } from 'node:child_process';
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { repositoryPath } from '../base/disk-paths.ts';
import { redact } from '../base/redact.ts';
import type { GitActions } from '../git/repository.ts';

const COMPLAINT_LINES = 5;

/** Paths are absolute. */
export type Step =
  | { action: 'create' | 'update'; file: string; content: Buffer; mode?: number | undefined }
  | { action: 'remove'; file: string }
  | { action: 'move'; file: string; to: string }
  | { action: 'configure'; key: string; value: string | null }
  | { action: 'run'; command: string[]; folder: string };

/**
 * Plain data, so that a dry run shows exactly what a real one does, and a refusal comes before the
 * first write.
 */
export interface Plan {
  steps: Step[];
  /** What is left for the user to do. */
  notes: string[];
}

/** A step as the user sees it. */
export interface Action {
  action: Step['action'];
  /** A path from the repository's root, a key of git's config, or a command. */
  target: string;
}

export function joinPlans(...plans: Plan[]): Plan {
  return { steps: plans.flatMap(({ steps }) => steps), notes: plans.flatMap(({ notes }) => notes) };
}

export function exists(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

/**
 * Latin-1 maps each byte to one character, so whatever the file's encoding, what is not edited
 * stays as it is.
 */
export function readBytes(file: string): string | null {
  return lstatSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'latin1') : null;
}

/** No step where the file already holds this. */
export function write(file: string, content: Buffer, mode?: number): Step[] {
  const before = readBytes(file);
  return before === content.toString('latin1')
    ? []
    : [{ action: before === null ? 'create' : 'update', file, content, mode }];
}

export function displayPath(root: string, file: string): string {
  return repositoryPath(root, file) ?? file;
}

export function describeSteps(root: string, steps: readonly Step[]): Action[] {
  return steps.map((step) => {
    if (step.action === 'run') return { action: step.action, target: step.command.join(' ') };
    if (step.action === 'configure')
      return {
        action: step.value === null ? 'remove' : step.action,
        target: `git config ${step.key}`,
      };
    return {
      action: step.action,
      target:
        displayPath(root, step.file) +
        (step.action === 'move' ? ` to ${displayPath(root, step.to)}` : ''),
    };
  });
}

/** Gives what is left for the user to do, where a command failed. */
export async function applySteps(steps: readonly Step[], git: GitActions): Promise<string[]> {
  const notes: string[] = [];
  for (const step of steps) {
    if (step.action === 'configure') await git.writeConfig(step.key, step.value);
    else if (step.action === 'run') notes.push(...run(step.command, step.folder));
    else if (step.action === 'remove') rmSync(step.file);
    else if (step.action === 'move') renameSync(step.file, step.to);
    else {
      mkdirSync(dirname(step.file), { recursive: true });
      writeAtomically(step.file, step.content, { mode: step.mode });
    }
  }
  return notes;
}

function run(command: readonly string[], folder: string): string[] {
  const line = command.join(' ');
  // Package managers are scripts on Windows, which take a shell. It must not look for them in the
  // repository.
  const env = { ...process.env, NoDefaultCurrentDirectoryInExePath: '1' };
  const { status, stdout, stderr } = spawnSync(line, {
    cwd: folder,
    env,
    shell: true,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return [];
  const lastLines = redact(`${stdout}${stderr}`).trim().split('\n').slice(-COMPLAINT_LINES);
  const opening = `Before you commit, run \`${line}\` in ${folder}, or other clones cannot install. Here it failed:`;
  return [[opening, ...lastLines.map((text) => `  ${text}`)].join('\n')];
}
