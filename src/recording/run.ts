import { type ChildProcess, execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import type { NonEmpty } from '../base/collections.ts';
import { causeOf, errorCode, ToolkitError } from '../base/errors.ts';
import { packageFile } from '../base/load.ts';
import {
  FOLDER_VARIABLE,
  ROOT_VARIABLE,
  VITEST_PROVIDER,
} from '../plugins/runners/recorders/take.ts';
import { prepareLocalFolder, safeLocation, writeOwnFile } from '../project/disk.ts';

export interface Run {
  command: NonEmpty<string>;
  cwd: string;
  root: string;
  /** An empty folder for the recorders. */
  scratch: string;
  /** Set where tests may look at Python's bytecode, which must then stay as it is. */
  needsPlainCode: boolean;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs the command on this terminal, with the recorders in its environment, and gives its status.
 */
export async function runRecorded({
  command: [program, ...args],
  cwd,
  root,
  scratch,
  needsPlainCode,
}: Run): Promise<number> {
  placeProvider(root);
  const env = {
    ...environmentFor(root, scratch),
    ...(needsPlainCode && { TOOLKIT_RECORD_PLAIN_CODE: '1' }),
  };
  const child: ChildProcess = spawn(program, args, { cwd, env, stdio: 'inherit' });
  // A terminal sends its interrupt to the command as well, and a second one would force it to end.
  const passOn = (signal: NodeJS.Signals): boolean =>
    (signal !== 'SIGINT' || !process.stdin.isTTY) && child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, passOn);
  try {
    return await new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('exit', (status, signal) =>
        resolve(status ?? 128 + (signal ? constants.signals[signal] : 0)),
      );
    });
  } catch (error) {
    const isMissing = errorCode(error) === 'ENOENT';
    throw new ToolkitError(
      `"${program}" cannot be started: ${isMissing ? 'it is not on the PATH' : causeOf(error)}.`,
      'Give the command as separate words, as in `toolkit record -- npm test`.',
    );
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
  }
}

function placeProvider(root: string): void {
  prepareLocalFolder(root);
  mkdirSync(dirname(safeLocation(root, VITEST_PROVIDER)), { recursive: true });
  writeOwnFile(
    root,
    VITEST_PROVIDER,
    readFileSync(packageFile('dist/recorders/provider.mjs'), 'utf8'),
  );
}

function environmentFor(root: string, scratch: string): NodeJS.ProcessEnv {
  const { env } = process;
  const preload = `--require ${JSON.stringify(packageFile('dist/recorders/preload.cjs'))}`;
  // Python writes its caches beside the code.
  const python = join(scratch, 'python');
  cpSync(packageFile('dist/recorders/python'), python, { recursive: true });
  const joined = (separator: string, ...parts: (string | undefined)[]): string =>
    parts.filter(Boolean).join(separator);
  return {
    ...env,
    [FOLDER_VARIABLE]: scratch,
    [ROOT_VARIABLE]: root,
    NODE_OPTIONS: joined(' ', preload, env.NODE_OPTIONS),
    PYTHONPATH: joined(delimiter, env.PYTHONPATH, python),
    ...(env.PYTEST_DISABLE_PLUGIN_AUTOLOAD && {
      PYTEST_PLUGINS: joined(',', env.PYTEST_PLUGINS, 'toolkit_recorder'),
    }),
    ...(process.platform !== 'win32' && {
      PATH: joined(delimiter, nodeWith(preload, scratch), env.PATH),
    }),
  };
}

/**
 * Many scripts set `NODE_OPTIONS` themselves, as Jest needs for ES modules. This makes a folder
 * with a `node` that puts the recorder back.
 */
function nodeWith(preload: string, scratch: string): string | undefined {
  let real: string;
  try {
    real = execFileSync('node', ['-p', 'process.execPath'], { encoding: 'utf8' }).trim();
  } catch {
    return undefined;
  }
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const folder = join(scratch, 'bin');
  const script = [
    '#!/bin/sh',
    `case "$NODE_OPTIONS" in *${quoted(preload)}*) ;; *) export NODE_OPTIONS=${quoted(preload)}" $NODE_OPTIONS" ;; esac`,
    `exec ${quoted(real)} "$@"`,
  ];
  mkdirSync(folder);
  writeFileSync(join(folder, 'node'), `${script.join('\n')}\n`, { mode: 0o755 });
  return folder;
}
