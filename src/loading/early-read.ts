import { groupBy } from '../base/collections.ts';

export interface Place {
  path: string;
  line: number;
}

/** A name that is read, as a module loads, before it is set. */
export interface EarlyRead {
  name: string;
  readAt: Place;
  setAt: Place;
  /**
   * The module whose top level was running. It differs from `readAt` where that is in a function of
   * another file.
   */
  during: string;
  /** The imports that were under way, from the entry on. */
  imports: (Place & { target: string })[];
  /** The calls that led from the top level to the read. */
  calls: Place[];
  /**
   * `throws` stops the load. `undefined` goes on with a wrong value. `outdated` keeps an object for
   * later that `module.exports` then replaces.
   */
  outcome: 'throws' | 'undefined' | 'outdated';
  /** False where it depends on a condition, or on code that was not followed. */
  isCertain: boolean;
  /** Set where `setAt` is under `if TYPE_CHECKING:` and so never runs. It says what reads it. */
  typeOnly?: 'annotation' | 'code';
}

/** Whether the load is sure to go wrong. */
export function isCrash({ isCertain, outcome }: EarlyRead): boolean {
  return isCertain && outcome !== 'outdated';
}

/** Whether the order in which files load is to blame. */
export function isOfCycle({ during, setAt, typeOnly }: EarlyRead): boolean {
  return during !== setAt.path && !typeOnly;
}

/** Stays the same when lines shift. `formerly` gives the path that a moved file had. */
export function identityOf(
  { readAt, name, setAt }: EarlyRead,
  formerly = (path: string): string => path,
): string[] {
  return [formerly(readAt.path), name, formerly(setAt.path)];
}

/** The first item for each identity. */
export function distinct<Item extends { read: EarlyRead }>(items: readonly Item[]): Item[] {
  const byIdentity = groupBy(items, ({ read }) => identityOf(read).join('\0'));
  return [...byIdentity.values()].map(([first]) => first);
}
