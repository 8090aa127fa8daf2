import { append } from '../../base/collections.ts';
import { type Basket, companions } from '../baskets.ts';
import type { Lineage } from '../lineage.ts';
import { ageOf, DOUBT, recentBaskets, weightOf } from './fading.ts';
import type { Question, Subject } from './question.ts';

// Two ways in which the log ties other files to the asked ones.

export interface Tie {
  /** A weighted share of commits, from 0 to 1: the mean over the asked files or their folders. */
  share: number;
  /** The asked file to which the tie is strongest. */
  subject: Subject;
  /** What ties it to that one, newest first. */
  baskets: Basket[];
}

/** Counted in the file's own commits, so that a quiet file does not forget its partners. */
const OWN_HALF_LIFE = 4;
const FOLDER_HALF_LIFE = 300;

/** The files that changed in the same commits as an asked file. */
export function directTies({ memory, subjects }: Question): Map<Lineage, Tie> {
  const known = subjects.filter(({ baskets }) => baskets.length > 0);
  const ties = new Ties(known.length);
  for (const subject of known) {
    const { file = '', baskets } = subject;
    const weights = new Map(
      baskets.toReversed().map((basket, age) => [basket, weightOf(basket, age, OWN_HALF_LIFE)]),
    );
    ties.add(subject, weights, companions(memory, file, baskets));
  }
  return ties.byFile;
}

/** The files that changed in the same commits as any other file of an asked file's folder. */
export function folderTies({ memory, catalog, folders }: Question): Map<Lineage, Tie> {
  const recent = recentBaskets(memory);
  const ties = new Ties(folders.size);
  for (const [folder, subject] of folders) {
    const members = catalog.inFolder(folder);
    const isMember = (file: Lineage): boolean => members.has(file);
    const weights = new Map<Basket, number>();
    const shared = new Map<Lineage, Basket[]>();
    for (const basket of recent) {
      if (!basket.files.some(isMember)) continue;
      weights.set(basket, weightOf(basket, ageOf(basket, memory), FOLDER_HALF_LIFE));
      const inside = basket.files.filter(isMember);
      for (const file of basket.files)
        if (inside.length > 1 || inside[0] !== file) append(shared, file, basket);
    }
    ties.add(subject, weights, shared);
  }
  return ties.byFile;
}

/** Averages each file's shares over some subjects, and keeps the strongest as the evidence. */
class Ties {
  readonly byFile = new Map<Lineage, Tie>();
  private readonly strongest = new Map<Lineage, number>();
  private readonly subjectCount: number;

  constructor(subjectCount: number) {
    this.subjectCount = subjectCount;
  }

  /** `weights` has all the subject's baskets, and `shared` those among them that hold each file. */
  add(subject: Subject, weights: Map<Basket, number>, shared: Map<Lineage, Basket[]>): void {
    const weigh = (baskets: Basket[]): number =>
      baskets.reduce((sum, basket) => sum + (weights.get(basket) ?? 0), 0);
    const total = weigh([...weights.keys()]) + DOUBT;
    for (const [file, baskets] of shared) {
      const share = weigh(baskets) / total;
      const tie = this.byFile.get(file) ?? { share: 0, subject, baskets };
      tie.share += share / this.subjectCount;
      if (share > (this.strongest.get(file) ?? 0)) {
        this.strongest.set(file, share);
        tie.subject = subject;
        tie.baskets = baskets;
      }
      this.byFile.set(file, tie);
    }
  }
}
