import type { Memory } from '../baskets.ts';
import { byScore, type Partner, roundScore } from '../cochange.ts';
import { type Candidate, findCandidates } from './candidates.ts';
import { Catalog } from './catalog.ts';
import { type Features, featuresOf } from './features.ts';
import { type Asked, questionOf } from './question.ts';
import { INTERCEPT, WEIGHTS } from './weights.ts';

/** A shared commit is a fact, and always listed. A guess has to be this likely. */
const LEAST_GUESS = 0.01;
const FEATURE_NAMES = Object.keys(WEIGHTS) as (keyof Features)[];

/**
 * The files most likely to change along with those asked about, best first. The model is a
 * multinomial logistic one: a score is the chance that, if one file is missing, it is this one.
 */
export function partnersOf(
  memory: Memory,
  asked: readonly Asked[],
  catalog = new Catalog(),
): Partner[] {
  const question = questionOf(memory, asked, catalog);
  const rated = findCandidates(question).map((candidate) => ({
    candidate,
    odds: oddsOf(featuresOf(question, candidate)),
  }));
  // The 1 stands for "none of these", so that the best of a poor lot still scores low.
  const total = rated.reduce((sum, { odds }) => sum + odds, 1);
  return rated
    .filter(({ candidate, odds }) => !candidate.grounds.reason || odds / total >= LEAST_GUESS)
    .map(({ candidate, odds }) => partnerOf(candidate, odds / total))
    .sort(byScore);
}

function oddsOf(features: Features): number {
  return Math.exp(
    FEATURE_NAMES.reduce((sum, name) => sum + WEIGHTS[name] * features[name], INTERCEPT),
  );
}

function partnerOf({ traits, grounds }: Candidate, chance: number): Partner {
  const { subject, shared, reason } = grounds;
  return {
    path: traits.path,
    of: subject.path,
    score: roundScore(chance),
    together: shared.length,
    outOf: subject.baskets.length,
    commits: shared.map(({ id }) => id),
    ...(reason && { reason }),
  };
}
