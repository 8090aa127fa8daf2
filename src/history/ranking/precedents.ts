import { increment } from '../../base/collections.ts';
import type { Basket } from '../baskets.ts';
import { overlap } from '../likeness.ts';
import type { Lineage } from '../lineage.ts';
import { ageOf, DOUBT, faded, recentBaskets, weightOf } from './fading.ts';
import type { Question } from './question.ts';

// Earlier commits that look like the asked files as a whole, and each file's share of them.

const HALF_LIFE = 600;
/** Less than the usual doubt, since these weights are smaller. */
const SIMILAR_DOUBT = 0.05;
const LEAST_PATH_OVERLAP = 0.5;

/**
 * The more of the asked files a commit holds, and the less else, the more it weighs. Pairs alone
 * cannot tell that a file comes only when two others change together.
 */
export function sharesOfSimilar({ memory, subjects, heldBy }: Question): Map<Lineage, number> {
  const weights = new Map<Basket, number>();
  for (const [basket, held] of heldBy) {
    const likeness = (held / subjects.length) * (held / basket.files.length);
    weights.set(basket, held * likeness * faded(ageOf(basket, memory), HALF_LIFE));
  }
  return sharesOf(weights, SIMILAR_DOUBT);
}

/**
 * A new file has no past, but the files that came before it in such a place do: each was entered
 * in the same registry, say.
 */
export function sharesOfArrivals({ memory, catalog, samples }: Question): Map<Lineage, number> {
  const newcomers = samples.filter(({ subject }) => subject.baskets.length === 0);
  if (newcomers.length === 0) return new Map();
  const isLikeNewcomer = (file: Lineage): boolean => {
    const own = catalog.find(file);
    return newcomers.some(
      ({ traits }) =>
        traits.extension === own?.extension &&
        (traits.folder === own.folder || overlap(traits.ofPath, own.ofPath) >= LEAST_PATH_OVERLAP),
    );
  };
  const weights = new Map<Basket, number>();
  for (const basket of recentBaskets(memory)) {
    if (basket.files.some((file) => memory.basketsOf(file)[0] === basket && isLikeNewcomer(file)))
      weights.set(basket, weightOf(basket, ageOf(basket, memory), HALF_LIFE));
  }
  return sharesOf(weights, DOUBT);
}

function sharesOf(weights: Map<Basket, number>, doubt: number): Map<Lineage, number> {
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, doubt);
  const shares = new Map<Lineage, number>();
  for (const [basket, weight] of weights)
    for (const file of basket.files) increment(shares, file, weight / total);
  return shares;
}
