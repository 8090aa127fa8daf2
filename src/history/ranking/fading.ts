import type { Basket, Memory } from '../baskets.ts';

/** Keeps one shared commit out of one from counting as certainty. */
export const DOUBT = 0.3;
/** Where the log itself is searched, older baskets have faded too far to be worth the time. */
const RECENT_BASKETS = 600;

export function faded(age: number, halfLife: number): number {
  return 0.5 ** (age / halfLife);
}

/** How many baskets ago, from 1. */
export function ageOf(basket: Basket, memory: Memory): number {
  return memory.baskets.length - basket.position;
}

/** A recent commit says more than an old one, and a small one more than a large one. */
export function weightOf({ files }: Basket, age: number, halfLife: number): number {
  return faded(age, halfLife) / Math.sqrt(Math.max(1, files.length - 1));
}

/** Newest first. */
export function recentBaskets({ baskets }: Memory): Basket[] {
  return baskets
    .slice(-RECENT_BASKETS)
    .filter(({ isRoot }) => !isRoot)
    .reverse();
}
