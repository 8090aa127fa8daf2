// Each is well above what real projects have, and docs/limits.md says what happens past it.

const MIB = 2 ** 20;

/** The largest hand-written sources, such as a compiler's type checker, have about 3 MiB. */
export const LARGEST_SOURCE = 8 * MIB;
/** No file is held in memory past this. It leaves room for the index of the largest repository. */
export const LARGEST_FILE = 256 * MIB;
/** Of objects and lists in a manifest or a config. */
export const DEEPEST_DATA = 100;
export const MOST_FILES = 1_000_000;
export const MOST_SOURCE_FILES = 250_000;
export const LONGEST_REQUEST = MIB;
export const MOST_SECONDS_PER_FILE = 30;

export function inMebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
