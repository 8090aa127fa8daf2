import type { BlindSpot } from '../../base/findings.ts';
import { placeOfSpot, spotText } from '../blind-spots.ts';
import { indent, type Screen, section, shortList } from './screen.ts';

export function blindSpotSection(screen: Screen, spots: readonly BlindSpot[]): string[] {
  const linesOf = (spot: BlindSpot): string[] => [
    [placeOfSpot(spot), spot.reason].filter(Boolean).join('  '),
    ...indent([screen.paint('dim', spot.hint)]),
  ];
  return section(
    screen,
    'Blind spots',
    shortList(screen, spots, (shown) => shown.flatMap(linesOf)),
  );
}

/** For standard error, beside a format that has no room for them. */
export function blindSpotWarnings(
  screen: Screen,
  spots: readonly BlindSpot[],
  closing: string[],
): string {
  const lines = shortList(screen, spots, (shown) =>
    shown.map((spot) => `blind spot: ${spotText(spot)}`),
  );
  return [...lines, ...closing]
    .map((line) => `${screen.paint('yellow', 'warning')}  ${line}\n`)
    .join('');
}
