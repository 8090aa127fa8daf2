import { count, shortId } from '../../base/wording.ts';
import type { StatusResult } from '../../commands/status.ts';
import type { IndexResult } from '../../commands/write-index.ts';
import {
  columns,
  page,
  type Screen,
  section,
  shortList,
  snapshotName,
  type Tone,
} from './screen.ts';

const TONES: Record<StatusResult['tier'], Tone> = {
  fresh: 'green',
  aging: 'yellow',
  unknown: 'yellow',
  stale: 'red',
  missing: 'yellow',
};

function pinName(pin: NonNullable<StatusResult['pin']>): string {
  return `${shortId(pin.commit)} (${pin.date.slice(0, 10)})`;
}

export function statusText(result: StatusResult, screen: Screen): string {
  const { tier, score, pin, daysSince, commitsSince, drifted, reasons, invocation } = result;
  if (tier === 'missing')
    return page([
      `The ${snapshotName(result)} has no index. Write one with \`${invocation} index\`.`,
    ]);
  const commits =
    commitsSince === null ? 'an unknown number of commits' : count(commitsSince, 'commit');
  const rows = drifted.map(({ path, detail }) => [path, detail]);
  const aboutPin = reasons.some((reason) => reason.startsWith('The pin'));
  return page(
    [
      `Index  ${screen.paint(TONES[tier], tier)}, for the ${snapshotName(result)}`,
      `Score  ${score} of 100`,
      `Pin    ${pin ? `${pinName(pin)}, ${count(daysSince ?? 0, 'day')} and ${commits} behind` : 'none'}`,
    ],
    section(
      screen,
      'Drifted',
      shortList(screen, rows, (shown) => columns(shown, 'll')),
    ),
    [
      ...reasons,
      ...(tier === 'stale' || aboutPin
        ? [`Mend it with \`${invocation} index${aboutPin && tier !== 'aging' ? ' --repin' : ''}\`.`]
        : []),
    ],
  );
}

export function indexText(
  { written, pin, pinMoved, sourceFiles }: IndexResult,
  screen: Screen,
): string {
  const pinned = pin
    ? `${pinMoved ? 'Pinned' : 'Still pinned'} to ${pinName(pin)}`
    : 'No pin until the first commit';
  return page([
    written.length > 0
      ? `${screen.paint('green', 'Wrote')} ${written.join(', ')}.`
      : 'The index is up to date.',
    screen.paint('dim', `${count(sourceFiles, 'source file')}. ${pinned}.`),
  ]);
}
