import { lstatSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './errors.ts';

const POLL_MS = 50;
/**
 * A holder writes its name right after it makes the file, so a file that stays empty belongs to a
 * killed run.
 */
const EMPTY_LIMIT_MS = 2000;
/** Covers a holder on another machine, and a process id that has been given out again. */
const HOLD_LIMIT_MS = 300_000;

/**
 * Waits for its turn, and takes the lock of a run that died. Two waiters may take a dead run's lock
 * at once, so this saves work and keeps order, but what it guards must still be written atomically.
 */
export async function withLock<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  while (!tryLock(file)) {
    if (isAbandoned(file)) rmSync(file, { force: true });
    else await sleep(POLL_MS);
  }
  try {
    return await work();
  } finally {
    rmSync(file, { force: true });
  }
}

function tryLock(file: string): boolean {
  try {
    writeFileSync(file, `${process.pid} ${hostname()}`, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

function isAbandoned(file: string): boolean {
  try {
    const stats = lstatSync(file);
    // No run makes a link, and it could lead anywhere.
    if (!stats.isFile()) return true;
    const age = Math.abs(Date.now() - stats.mtimeMs);
    const [, pid, host] = /^(\d+) (.*)$/.exec(readFileSync(file, 'utf8')) ?? [];
    if (pid === undefined) return age > EMPTY_LIMIT_MS;
    return age > HOLD_LIMIT_MS || (host === hostname() && !isAlive(Number(pid)));
  } catch (error) {
    // It was released meanwhile, and removing it now could remove the next holder's.
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // In a container nobody may collect a dead background process, and it then still answers to its
    // id.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}
