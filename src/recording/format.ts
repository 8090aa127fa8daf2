import { isRecord } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { digest } from '../base/hash.ts';
import type { Recording } from './recording.ts';

// A recording is two lines of JSON. The first says what the file is. The second is the recording,
// in which each list of tests stands as its position in `lists`, since many functions share one.

const FORMAT = 'freshness-toolkit recording';
const VERSION = 1;
const LIST_KEYS = ['ranBy', 'readBy'];
const RECORD_AGAIN = 'Make a new one with `toolkit record -- COMMAND`, or give --no-recording.';

export function recordingText(recording: Recording): string {
  const positions = new Map<string, number>();
  const positionOf = (list: number[]): number => {
    const key = list.join();
    if (!positions.has(key)) positions.set(key, positions.size);
    return positions.get(key) ?? 0;
  };
  const packed = JSON.stringify(recording, (key, value) =>
    LIST_KEYS.includes(key) && Array.isArray(value) ? positionOf(value) : value,
  );
  const lists = [...positions.keys()].map((key) => `[${key}]`).join();
  const body = `{"lists":[${lists}],"recording":${packed}}`;
  const header = {
    format: FORMAT,
    version: VERSION,
    commit: recording.commit,
    checksum: digest(body),
  };
  return `${JSON.stringify(header)}\n${body}\n`;
}

/** `name` is the file's, for the error. */
export function parseRecording(text: string, name: string): Recording {
  const [first = '', body = ''] = text.split(/\r?\n/, 2);
  const header = parsedOrNothing(first);
  if (!isRecord(header) || header.format !== FORMAT)
    throw new ToolkitError(`${name} is no recording of tests.`, RECORD_AGAIN);
  if (header.version !== VERSION)
    throw new ToolkitError(
      `${name} has format version ${header.version}, and this toolkit reads version ${VERSION}.`,
      `Upgrade the toolkit. Or: ${RECORD_AGAIN}`,
    );
  if (header.checksum !== digest(body))
    throw new ToolkitError(`${name} is damaged: it was cut short or edited.`, RECORD_AGAIN);

  const { lists, recording } = JSON.parse(body) as { lists: number[][]; recording: Recording };
  const listAt = (position: unknown): number[] => lists[position as number] ?? [];
  for (const file of Object.values(recording.files)) {
    if (file.readBy !== undefined) file.readBy = listAt(file.readBy);
    for (const item of Object.values(file.functions ?? {})) item.ranBy = listAt(item.ranBy);
  }
  return recording;
}

/** True also for one that is damaged, or of another version. */
export function isMeantAsRecording(text: string): boolean {
  return text.startsWith(`{"format":"${FORMAT}"`);
}

function parsedOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
