// What each test file ran and read, in one snapshot. Tests are named by their position in `tests`.

export interface Recording {
  /** HEAD as the tests ran. */
  commit: string;
  /** That commit's date, in seconds since 1970. */
  time: number;
  /** Set where there was uncommitted work too. */
  isEdited?: true;
  /** Those that passed. */
  tests: RecordedTest[];
  /** Every source file of the recorded languages, and the other files that a test used. */
  files: Record<string, RecordedFile>;
  /** The tests that listed each folder. */
  folders: Record<string, number[]>;
}

export interface RecordedTest {
  path: string;
  /** Why it may run more than was seen, as in "skipped tests". */
  gap?: string;
  /**
   * Set where other tests had loaded its modules, so that it need not have run what it relies on.
   */
  sharesModules?: true;
}

export interface RecordedFile {
  /** The start of its blob id. */
  blob: string;
  /** The tests that read it as data. */
  readBy?: number[];
  /**
   * By id, for a file whose calls were seen. Its top level has the id `TOP_LEVEL`, and counts as
   * run by the tests that loaded it.
   */
  functions?: Record<string, RecordedFunction>;
}

export interface RecordedFunction {
  hash: string;
  /** With spaces between them. */
  mentions: string;
  ranBy: number[];
  /** Set where one run served all tests, as on import or behind a cache. */
  isShared?: true;
}

export const TOP_LEVEL = '';

export function shortBlob(id: string): string {
  return id.slice(0, 12);
}

/** The keys of these records come from the repository, and may be any text. */
export function ownValue<Value>(
  record: Record<string, Value> | undefined,
  key: string,
): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}
