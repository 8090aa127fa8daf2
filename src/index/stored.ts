import { compareText, isRecord } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { digest } from '../base/hash.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { shortId } from '../base/wording.ts';
import type { Cache } from '../project/cache/cache.ts';
import { conflictSides } from './conflicts.ts';
import { type Blocks, blocksOf, FORMAT_VERSION, readerVersionOf } from './format.ts';
import type { Pin } from './schema.ts';

/** The blocks are whatever the file holds: they are only ever compared with a rebuild. */
export type StoredStructure = Blocks<unknown>;

export interface StoredIndex {
  pin: Pin | null;
  structure: StoredStructure;
  readerVersion: number;
  /** Why the file cannot be trusted. The pin is then whatever could be saved. */
  damage?: string;
  /** Valid JSON that some other program wrote. */
  foreign?: true;
}

export async function parseStoredIndex(text: string, cache: Cache): Promise<StoredIndex> {
  const sides = conflictSides(text);
  const version = Math.max(
    ...sides.map((side) => Number(/"formatVersion"\s*:\s*(\d+)/.exec(side)?.[1] ?? 0)),
  );
  if (version > FORMAT_VERSION) {
    throw new ToolkitError(
      `${INDEX_JSON} has format ${version}, and this version of the toolkit reads up to format ${FORMAT_VERSION}.`,
      'Upgrade freshness-toolkit to the version that the rest of the team uses.',
    );
  }
  const data = sides.length === 1 ? parseJson(text) : undefined;
  const found = { structure: blocksOf(data), readerVersion: readerVersionOf(text) };
  if (data !== undefined && version === 0) return { ...found, pin: null, foreign: true };

  // The pin comes first in the file, so it survives damage further down.
  const written = isRecord(data) ? [data.pin] : sides.map((side) => pinAtTop(side));
  const pins: Pin[] = [];
  for (const candidate of written) if (await isPin(candidate, cache)) pins.push(candidate as Pin);
  const pin = pins.sort((a, b) => compareText(pinRank(b), pinRank(a)))[0] ?? null;

  if (sides.length > 1) return { ...found, pin, damage: 'has conflict markers' };
  if (!isRecord(data)) return { ...found, pin, damage: 'is not valid JSON' };
  return pin || data.pin === null
    ? { ...found, pin }
    : { ...found, pin, damage: 'has a damaged pin' };
}

/**
 * The pin of an index in the current format and without a conflict, read without parsing the rest.
 */
export async function quickPin(text: string, cache: Cache): Promise<Pin | undefined> {
  const candidate =
    text.startsWith(`{\n\t"formatVersion": ${FORMAT_VERSION},`) &&
    !text.includes('<<<<<<<') &&
    pinAtTop(text);
  return (await isPin(candidate, cache)) ? (candidate as Pin) : undefined;
}

function pinAtTop(text: string): unknown {
  return parseJson(/^([ \t]+)"pin": (\{$[\s\S]*?^\1\})/m.exec(text)?.[2]);
}

/**
 * Of two pins the greater wins. Only what the Markdown shows of a pin counts, so that both files
 * choose alike.
 */
export function pinRank({ date, commit }: Pick<Pin, 'date' | 'commit'>): string {
  return `${date.slice(0, 10)} ${shortId(commit)}`;
}

function parseJson(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * The verdict is cached, since the validator takes longer to load than a whole check takes to run.
 */
async function isPin(candidate: unknown, cache: Cache): Promise<boolean> {
  if (!isRecord(candidate)) return false;
  return cache.table<boolean>('pins', 50).remember(digest(JSON.stringify(candidate)), async () => {
    const { pinSchema } = await import('./schema.ts');
    return pinSchema.safeParse(candidate).success;
  });
}
