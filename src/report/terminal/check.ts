import { count, shortId } from '../../base/wording.ts';
import type { CheckResult } from '../../commands/check.ts';
import { ruleNamed } from '../../rules/all.ts';
import { blindSpotSection } from './blind-spots.ts';
import { findingBlocks } from './findings.ts';
import { page, type Screen, snapshotName } from './screen.ts';

const NAMED_WHEN_CLEAR = {
  'load-crash': 'load crashes',
  cycle: 'cycles',
  layer: 'layer violations',
};

function against({ name, commit }: CheckResult['base']): string {
  if (!commit) return '';
  return name === commit ? ` against ${shortId(commit)}` : ` against ${name} (${shortId(commit)})`;
}

export function checkText(result: CheckResult, screen: Screen): string {
  const { findings, existing, accepted, base, index, passed, blindSpots, off = [] } = result;
  const tally = ['error', 'warning'].flatMap((severity) => {
    const amount = findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? [count(amount, severity)] : [];
  });
  const clear = Object.entries(NAMED_WHEN_CLEAR).flatMap(([rule, words]) =>
    off.includes(rule) ? [] : words,
  );
  const allClear = [
    ...(index === 'fresh' ? ['the index is fresh'] : []),
    blindSpots.length > 0
      ? 'nothing found in what can be seen'
      : clear.length > 0
        ? `no new ${oneOrOther(clear)}`
        : 'no findings',
  ];
  const summary = [
    ...(tally.length > 0 ? tally : allClear),
    ...(blindSpots.length > 0 ? [count(blindSpots.length, 'blind spot')] : []),
  ];
  const verdict = passed ? screen.paint('green', 'Passed') : screen.paint('red', 'Failed');
  const older = Object.entries(existing).map(([rule, amount]) =>
    count(amount, `older ${ruleNamed(rule)?.lastsAs ?? rule}`),
  );
  const context = [
    `Checked the ${snapshotName(result)}${against(base)}.`,
    older.length > 0 && `Not counted: ${older.join(', ')} (see \`check --all\`).`,
    off.length > 0 && `Switched off: ${off.join(', ')}.`,
    accepted.length > 0 && `${count(accepted.length, 'finding')} accepted in the config.`,
  ];
  return page(...findingBlocks(screen, findings), blindSpotSection(screen, blindSpots), [
    `${verdict}: ${summary.join(', ')}.`,
    screen.paint('dim', context.filter(Boolean).join(' ')),
  ]);
}

function oneOrOther(words: readonly string[]): string {
  return [words.slice(0, -1).join(', '), words.at(-1)].filter(Boolean).join(' or ');
}
