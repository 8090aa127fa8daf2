import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../base/collections.ts';
import {
  SCRIPT_ENDING,
  type Script,
  TAKE_ENDING,
  type Take,
} from '../plugins/runners/recorders/take.ts';

/** What the recorders left in their folder. */
export interface Takes {
  /** By the absolute path of each test file. One that runs in several projects has several. */
  byTest: Map<string, Take[]>;
  scripts: Map<string, Script>;
}

export function readTakes(folder: string): Takes {
  const names = readdirSync(folder).sort();
  const all = <Content>(ending: string): [string, Content][] =>
    names
      .filter((name) => name.endsWith(ending))
      .map((name) => [
        name.slice(0, -ending.length),
        JSON.parse(readFileSync(join(folder, name), 'utf8')),
      ]);
  const takes = all<Take>(TAKE_ENDING).map(([, take]) => take);
  return {
    byTest: groupBy(takes, ({ test }) => test),
    scripts: new Map(all<Script>(SCRIPT_ENDING)),
  };
}

/** Why a test file counts as not recorded, if it does. */
export function failureOf(takes: readonly Take[]): string | undefined {
  const shares = takes.flatMap(({ share }) => (share ? [share] : []));
  const done = shares.reduce((sum, [part]) => sum + part, 0);
  const isCut = shares.some(([, all]) => done < all);
  return takes.find(({ failure }) => failure)?.failure ?? (isCut ? 'ran only in part' : undefined);
}
