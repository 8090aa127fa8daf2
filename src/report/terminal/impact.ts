import { count, shortId } from '../../base/wording.ts';
import type { ImpactResult } from '../../commands/impact.ts';
import { findingBlocks } from './findings.ts';
import { columns, page, type Screen, section, shortList, snapshotName } from './screen.ts';

export function impactText(result: ImpactResult, screen: Screen): string {
  const { changed, dependents, packages, tests, unfollowed, findings, base } = result;
  const compared = `Compared the ${snapshotName(result)} with ${base.commit ? `${base.name} (${shortId(base.commit)})` : 'an empty tree'}.`;
  if (changed.length === 0) return page(['Nothing changed.', screen.paint('dim', compared)]);
  const list = (title: string, rows: string[][]): string[] =>
    section(
      screen,
      title,
      shortList(screen, rows, (shown) => columns(shown, 'lll')),
    );
  const totals = [
    count(dependents.length, 'dependent'),
    count(tests.length, 'test'),
    count(packages.length, 'package'),
  ];
  return page(
    list(
      'Changed',
      changed.map(({ status, path, oldPath }) => [status, oldPath ? `${oldPath} → ${path}` : path]),
    ),
    list(
      'Dependents, nearest first',
      dependents.map(({ distance, path, line, via }) => [String(distance), `${path}:L${line}`, `imports ${via}`]),
    ),
    list(
      'Tests',
      tests.map(({ distance, path }) => [String(distance), path]),
    ),
    list(
      'Packages',
      packages.length > 1 ? packages.map(({ distance, name, path }) => [String(distance), name, path]) : [],
    ),
    list(
      'Not imported, so their reach is unknown',
      unfollowed.map((path) => [path]),
    ),
    ...findingBlocks(screen, findings),
    [`${count(changed.length, 'changed file')}: ${totals.join(', ')}.`, screen.paint('dim', compared)],
  );
}
