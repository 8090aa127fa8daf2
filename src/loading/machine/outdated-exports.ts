import type { Frame } from './frame.ts';
import type { PendingRead, Thing } from './values.ts';
import { CERTAIN } from './values.ts';

// In CommonJS, `require` of an unfinished module gives the object that `module.exports` holds at
// that moment. If the module replaces it later, the importer keeps the wrong one.

/** The reads that gave each such object. */
const earlyTakers = new WeakMap<Thing, PendingRead[]>();

export function noteEarlyTake(exports: Thing, read: PendingRead): void {
  read.outcome = 'outdated';
  earlyTakers.set(exports, [...(earlyTakers.get(exports) ?? []), read]);
}

function readsBy(exports: Thing, { module }: Frame): PendingRead[] {
  return earlyTakers.get(exports)?.filter(({ readAt }) => readAt.path === module.path) ?? [];
}

/** The object is put to use during the load, and not just kept for later. */
export function useOutdatedExports(exports: Thing, frame: Frame): void {
  if (frame.region !== CERTAIN || frame.isCaught || exports.members.size > 0) return;
  for (const read of readsBy(exports, frame))
    if (read.outcome === 'outdated') read.outcome = 'undefined';
}

/** The object is called or extended, which no plain object can be. */
export function insistOnExports(exports: Thing, line: number, frame: Frame): void {
  if (frame.region !== CERTAIN || frame.isCaught) return;
  for (const read of readsBy(exports, frame)) {
    read.outcome = 'throws';
    read.readAt = { path: frame.module.path, line };
  }
}

/** Nothing is kept of the object, or a more exact read has been noted. */
export function forgetEarlyTake(exports: Thing, frame: Frame): void {
  const latest = readsBy(exports, frame).at(-1);
  if (latest?.outcome === 'outdated') latest.isHandled = true;
}
