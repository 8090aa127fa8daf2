import { compareText, increment } from '../../base/collections.ts';
import type { Basket, Memory } from '../baskets.ts';
import type { Lineage } from '../lineage.ts';
import type { Catalog, Traits } from './catalog.ts';

/**
 * A file that is asked about. One that is new has no lineage, but its name still says something.
 */
export interface Asked {
  file: Lineage | undefined;
  path: string;
}

/** An asked file with its past. */
export interface Subject extends Asked {
  /** Oldest first. */
  baskets: Basket[];
}

/** "What else changes with these files?", with all that every candidate is compared against. */
export interface Question {
  memory: Memory;
  catalog: Catalog;
  /** The latest to have changed come first. */
  subjects: Subject[];
  files: Set<Lineage | undefined>;
  /** The first few subjects, with whose names and paths a candidate's are compared. */
  samples: { subject: Subject; traits: Traits }[];
  /** One subject for each of their folders. */
  folders: Map<string, Subject>;
  /** How many of the files each basket holds, if any. */
  heldBy: Map<Basket, number>;
  hasTest: boolean;
}

/** A whole folder can be asked about, and comparing every pair of names would be quadratic. */
const MOST_SAMPLES = 30;

export function questionOf(memory: Memory, asked: readonly Asked[], catalog: Catalog): Question {
  catalog.catchUp(memory);
  const lastChange = ({ baskets }: Subject): number => baskets.at(-1)?.position ?? -1;
  const subjects = asked
    .map(({ file, path }) => ({
      file,
      path,
      baskets: file === undefined ? [] : memory.basketsOf(file),
    }))
    .sort((a, b) => lastChange(b) - lastChange(a) || compareText(a.path, b.path));
  const samples = subjects
    .slice(0, MOST_SAMPLES)
    .map((subject) => ({ subject, traits: catalog.traitsOf(subject.path) }));

  const folders = new Map<string, Subject>();
  for (const { subject, traits } of samples)
    if (!folders.has(traits.folder)) folders.set(traits.folder, subject);
  const heldBy = new Map<Basket, number>();
  for (const { baskets } of subjects) for (const basket of baskets) increment(heldBy, basket);

  return {
    memory,
    catalog,
    subjects,
    files: new Set(asked.map(({ file }) => file)),
    samples,
    folders,
    heldBy,
    hasTest: samples.some(({ traits }) => traits.isTest),
  };
}
