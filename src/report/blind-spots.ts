import type { BlindSpot } from '../base/findings.ts';

/** `src/a.ts:L3`, or '' for one that has no place. */
export function placeOfSpot({ path = '', line }: BlindSpot): string {
  return line ? `${path}:L${line}` : path;
}

/** As one line of plain text. */
export function spotText(spot: BlindSpot): string {
  return `${spot.path ? `${placeOfSpot(spot)}: ` : ''}${spot.reason} ${spot.hint}`;
}
