import type { Features } from './features.ts';

// Printed by bench/cochange-fit.mjs. docs/figures.md names the repositories that it was given.

export const INTERCEPT = 1.806;

export const WEIGHTS: Features = {
  share: 0.47,
  count: -0.068,
  similarShare: 0.546,
  folderShare: 0.076,
  arrivalShare: 0.39,
  neighbourShare: 0.04,
  activity: 0.205,
  untried: 0.995,
  reverseShare: 1.489,
  independence: 1.119,
  nameOverlap: 0.666,
  rareWord: 0.93,
  pathOverlap: 1.19,
  sameFolder: 1.376,
  age: -0.155,
  sameAuthor: 0.055,
  missingTest: 0.168,
  strangerPathOverlap: 3.085,
  strangerAge: -0.12,
};
