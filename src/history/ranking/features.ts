import { overlap } from '../likeness.ts';
import type { Candidate } from './candidates.ts';
import { ageOf, DOUBT, faded } from './fading.ts';
import type { Question } from './question.ts';

/** What the model knows of a candidate. After a change here, fit `weights.ts` again. */
export interface Features {
  /** Log of its weighted share of the asked files' commits. */
  share: number;
  /** Log of the number of commits that it shares with one of them. */
  count: number;
  /** Log of its share of the commits that look most like the asked files together. */
  similarShare: number;
  /** Log of its share of the commits in the asked files' folders. */
  folderShare: number;
  /** Log of its share of the commits that added a file like a new one among the asked. */
  arrivalShare: number;
  /** Log of the shares of all the files in its own folder. */
  neighbourShare: number;
  /** Log of the number of its own commits. */
  activity: number;
  /** 1 where only sweeping commits have changed it, so that its shares say nothing. */
  untried: number;
  /** The share of its own commits that changed an asked file. */
  reverseShare: number;
  /** Log of how little else its own commits bring along. Low for one of a crowd. */
  independence: number;
  nameOverlap: number;
  /** High where a word that it shares with an asked path is in few other names. */
  rareWord: number;
  /** The mean over the asked files. */
  pathOverlap: number;
  /** 0 in another folder, and the higher the smaller the folder is. */
  sameFolder: number;
  /** Log of the number of commits since it changed. */
  age: number;
  /** Log of how much the author of the newest commit has changed it lately. */
  sameAuthor: number;
  /** 1 for a test, while no asked file is one. */
  missingTest: number;
  /** Where no commit is shared, path and age have to say more. Both are 0 otherwise. */
  strangerPathOverlap: number;
  strangerAge: number;
}

const OWN_BASKETS = 30;
const OWN_HALF_LIFE = 8;
const AUTHOR_HALF_LIFE = 50;

/** The log of 0 would overrule every other feature, so each has a floor. */
const FLOORS = {
  share: 0.01,
  similarShare: 0.005,
  folderShare: 0.003,
  arrivalShare: 0.03,
  neighbourShare: 0.02,
  sameAuthor: 0.1,
};

export function featuresOf(question: Question, candidate: Candidate): Features {
  const { memory, catalog, samples, folders, hasTest } = question;
  const { file, traits, grounds, shares, nameOverlap } = candidate;
  const past = ownPast(question, candidate);
  const pathOverlaps = samples.map((sample) => overlap(traits.ofPath, sample.traits.ofPath));
  const ownCommits = memory.basketsOf(file).length;
  const age = Math.log(memory.ageOf(file) + 1);
  const isStranger = grounds.shared.length === 0;
  return {
    share: Math.log(shares.direct + FLOORS.share),
    count: Math.log(grounds.shared.length + 1),
    similarShare: Math.log(shares.similar + FLOORS.similarShare),
    folderShare: Math.log(shares.folder + FLOORS.folderShare),
    arrivalShare: Math.log(shares.arrivals / FLOORS.arrivalShare + 1),
    neighbourShare: Math.log(shares.neighbours + FLOORS.neighbourShare),
    activity: Math.log(ownCommits + 1),
    untried: Number(ownCommits === 0),
    reverseShare: past.reverseShare,
    independence: Math.log(past.independence),
    nameOverlap,
    rareWord: rarestSharedWord(question, candidate),
    pathOverlap: pathOverlaps.reduce((sum, share) => sum + share, 0) / samples.length,
    sameFolder: folders.has(traits.folder) ? rarity(catalog.inFolder(traits.folder)) : 0,
    age,
    sameAuthor: Math.log(past.byAuthor + FLOORS.sameAuthor),
    missingTest: Number(traits.isTest && !hasTest),
    strangerPathOverlap: isStranger ? Math.max(...pathOverlaps) : 0,
    strangerAge: isStranger ? age : 0,
  };
}

function rarity(files: ReadonlySet<unknown>): number {
  return 1 / Math.sqrt(files.size);
}

function rarestSharedWord({ catalog, samples }: Question, { traits }: Candidate): number {
  let rarest = 0;
  for (const word of traits.ofName) {
    if (samples.some((sample) => sample.traits.ofPath.has(word)))
      rarest = Math.max(rarest, rarity(catalog.namedWith(word)));
  }
  return rarest;
}

interface OwnPast {
  reverseShare: number;
  independence: number;
  byAuthor: number;
}

/** What the candidate's own last commits say. */
function ownPast({ memory, heldBy }: Question, { file }: Candidate): OwnPast {
  // Who is asking is no part of the snapshot. On a branch, its newest commit is theirs.
  const author = memory.baskets.at(-1)?.author;
  const newestFirst = memory.basketsOf(file).slice(-OWN_BASKETS).reverse();
  const sums = { all: 0, withAsked: 0, alone: 0, byAuthor: 0 };
  newestFirst.forEach((basket, ownAge) => {
    const weight = faded(ownAge, OWN_HALF_LIFE);
    const held = heldBy.get(basket) ?? 0;
    sums.all += weight;
    if (held > 0) sums.withAsked += weight;
    sums.alone += weight / (basket.files.length - held);
    if (basket.author === author) sums.byAuthor += faded(ageOf(basket, memory), AUTHOR_HALF_LIFE);
  });
  return {
    reverseShare: sums.withAsked / (sums.all + DOUBT),
    independence: (sums.alone + DOUBT) / (sums.all + 1),
    byAuthor: sums.byAuthor,
  };
}
