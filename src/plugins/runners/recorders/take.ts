import { LOCAL_FOLDER } from '../../../base/own-files.ts';

// What passes from a recorder, which runs inside the user's test runner, to `toolkit record`. Each
// take and each script is a JSON file in a folder that the environment names.

export const FOLDER_VARIABLE = 'TOOLKIT_RECORD_FOLDER';
export const ROOT_VARIABLE = 'TOOLKIT_RECORD_ROOT';
/**
 * Where Vitest loads its coverage provider from. Vite serves no file outside the project, and
 * leaves one in `node_modules` uncompiled.
 */
export const VITEST_PROVIDER = `${LOCAL_FOLDER}/node_modules/coverage-provider.mjs`;
export const TAKE_ENDING = '.take.json';
export const SCRIPT_ENDING = '.script.json';

/** The offsets of a compiled function, and 1 if it ran. */
export type Range = [start: number, end: number, ran: 0 | 1];

/** By path, the first line of each function that ran. */
export type Lines = Record<string, number[]>;

/** What one process saw of one test file. All paths are absolute. */
export interface Sight {
  /** By the name of each script's file. */
  scripts?: Record<string, Range[]>;
  lines?: Lines;
  /** In a shared process: what ran outside any test, and what ran as each module was imported. */
  linesForAll?: Lines;
  linesOnImport?: Record<string, Lines>;
  /** What ran behind a cache whose other users are unknown. */
  sharedLines?: Lines;
  read: string[];
  listed: string[];
  /** Set where other test files ran in the same process with the same modules. */
  sharesModules?: boolean;
  /** Why the file may run more than was seen. */
  gap?: string | undefined;
}

export interface Take extends Sight {
  test: string;
  /** Absent where it passed. */
  failure?: string | undefined;
  /** How many of its tests ran here, and how many it has, where processes divide a file. */
  share?: [done: number, all: number];
}

/** Code as V8 compiled it, with any source map in it. */
export interface Script {
  path: string;
  source: string;
}

export const FAILED = 'failed';
export const SKIPPED = 'skipped tests';
export const INTERRUPTED = 'was interrupted';
