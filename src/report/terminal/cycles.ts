import type { Finding } from '../../base/findings.ts';
import { count } from '../../base/wording.ts';
import type { CyclesResult } from '../../commands/cycles.ts';
import { cycleWording, packageCycleWording } from '../../rules/shared/import-wording.ts';
import { gradedWording, hiddenLoopWording } from '../../rules/shared/load-wording.ts';
import { blindSpotSection } from './blind-spots.ts';
import { findingBlocks } from './findings.ts';
import { page, type Screen, snapshotName } from './screen.ts';

export function cyclesText(result: CyclesResult, screen: Screen): string {
  const { by, cycles, packageCycles, accepted, unresolved, sourceFiles, warnings, passed } = result;
  const amongFiles = cycles.map(
    (cycle): Finding => ({
      rule: 'cycle',
      severity: 'error',
      ...gradedWording(cycleWording(cycle), cycle),
    }),
  );
  const hidden = result.hiddenLoops.map(
    (loop): Finding => ({ rule: 'load-crash', severity: 'warning', ...hiddenLoopWording(loop) }),
  );
  const amongPackages = packageCycles.map(
    (cycle): Finding => ({
      rule: 'package-cycle',
      severity: by === 'file' ? 'warning' : 'error',
      ...packageCycleWording(cycle),
    }),
  );
  const findings = by === 'file' ? [...amongFiles, ...hidden, ...amongPackages] : amongPackages;
  const found = by === 'file' ? cycles.length : packageCycles.length;
  const noun = by === 'file' ? 'cycle' : 'package cycle';
  const isPartial = result.blindSpots.length > 0 || warnings.some(({ routine }) => !routine);
  const verdict = passed
    ? screen.paint('green', `No ${noun}s${isPartial ? ' in what could be read' : ''}`)
    : screen.paint('red', count(found, noun));
  const context = [
    `Read ${count(sourceFiles, 'source file')} of the ${snapshotName(result)}.`,
    accepted.length > 0 && `${count(accepted.length, 'cycle')} accepted in the config.`,
    unresolved.length > 0 &&
      `${count(unresolved.length, 'import')} not resolved (see \`toolkit graph\`).`,
  ];
  return page(...findingBlocks(screen, findings), blindSpotSection(screen, result.blindSpots), [
    hidden.length > 0
      ? `${verdict}, ${passed ? 'but' : 'and'} ${count(hidden.length, 'hidden loop')} that can crash.`
      : `${verdict}.`,
    screen.paint('dim', context.filter(Boolean).join(' ')),
  ]);
}
