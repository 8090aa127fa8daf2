import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import workerThreads from 'node:worker_threads';
import type { Desk } from './desk.ts';
import { spyOn } from './spy.ts';

export interface SideEffects {
  read: Set<string>;
  listed: Set<string>;
  startedOthers: boolean;
}

const READING = ['readFile', 'open', 'copyFile', 'createReadStream', 'openAsBlob'];
const LISTING = ['readdir', 'opendir'];
const STARTING = ['spawn', 'fork', 'exec', 'execFile'];
const CODE_OR_SETTINGS =
  /\.([cm]?[jt]sx?|vue|svelte)$|(package|[jt]sconfig[\w.]*)\.json$|rc(\.json)?$/;
/** These read code and settings to compile them, or to show where a test failed. */
const COMPILER =
  /node:internal\/(modules|source_map)|node_modules[\\/](@?jest|ts-jest|ts-node|tsx|@?vite|@swc|@babel|source-map)/;
/** Compilers that work in a process or thread of their own. */
const COMPILER_START = /node_modules[\\/](esbuild|tsx|sass-embedded|synckit)[\\/]/;
const DEEPEST_STACK = 60;

/** Watches which files a test reads, and whether it starts code that no coverage here will show. */
export function watchSideEffects(desk: Desk): SideEffects {
  const seen: SideEffects = { read: new Set(), listed: new Set(), startedOthers: false };
  const noteIn = (kind: 'read' | 'listed') => (target: unknown) => {
    const path = pathOf(target);
    if (!desk.isOurs(path) || seen[kind].has(path)) return;
    if (!CODE_OR_SETTINGS.test(path) || !isCalledBy(COMPILER, desk)) seen[kind].add(path);
  };
  const noteStart = (): void => {
    seen.startedOthers ||= !isCalledBy(COMPILER_START, desk);
  };
  for (const owner of [fs, fs.promises]) {
    watch(owner, READING, noteIn('read'));
    watch(owner, LISTING, noteIn('listed'));
  }
  watch(childProcess, STARTING, noteStart);
  watch(workerThreads, ['Worker'], noteStart);
  syncBuiltinESMExports();
  return seen;
}

function watch(owner: object, names: readonly string[], note: (first: unknown) => void): void {
  spyOn(
    owner,
    names.flatMap((name) => [name, `${name}Sync`]),
    ([first]) => note(first),
  );
}

/** Empty for a descriptor. A URL may come from another realm. */
function pathOf(target: unknown): string {
  if (typeof target !== 'string' && typeof target !== 'object') return '';
  try {
    const text = String(target);
    return text.startsWith('file:') ? fileURLToPath(text) : resolve(text);
  } catch {
    return '';
  }
}

/** Whether such code lies between this call and the nearest code of the repository. */
function isCalledBy(pattern: RegExp, desk: Desk): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Object.assign(Error, {
    prepareStackTrace: (_: Error, sites: unknown) => sites,
    stackTraceLimit: DEEPEST_STACK,
  });
  Error.captureStackTrace(holder);
  const sites = Array.isArray(holder.stack) ? holder.stack : [];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  const callers = sites
    .map((site) => site.getFileName() ?? '')
    .filter((file) => file !== __filename);
  const own = callers.findIndex((file) => !file.startsWith('node:') && desk.isOurs(pathOf(file)));
  return callers.slice(0, own === -1 ? undefined : own).some((file) => pattern.test(file));
}
