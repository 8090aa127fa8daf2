import { shortId, someOf } from '../../base/wording.ts';
import type { ImpactResult } from '../../commands/impact.ts';
import { whatBroke, whoElse } from '../contract-wording.ts';
import {
  howFar,
  howReached,
  inReadingOrder,
  NOT_RUN_TITLE,
  realUsers,
  recordingNote,
  totals,
  unexplained,
  untestedTitle,
  whatChanged,
  whyHot,
  whyPicked,
  whyTheyKnow,
} from '../impact-wording.ts';
import { blindSpotSection } from './blind-spots.ts';
import { findingBlocks } from './findings.ts';
import { columns, page, type Screen, section, shortList, snapshotName } from './screen.ts';

const plain = (text: string): string => text;

export function impactText(result: ImpactResult, screen: Screen): string {
  const { changed, contracts, tests, untested, packages, broad, hotspots, owners, findings, base } =
    result;
  const compared = `Compared the ${snapshotName(result)} with ${base.commit ? `${base.name} (${shortId(base.commit)})` : 'an empty tree'}.`;
  if (changed.length === 0) return page(['Nothing changed.', screen.paint('dim', compared)]);
  const list = (title: string, rows: string[][]): string[] =>
    section(
      screen,
      title,
      shortList(screen, rows, (shown) => columns(shown, 'lll')),
    );
  const at = ({ path, line }: { path: string; line?: number }): string =>
    line ? `${path}:L${line}` : path;
  const usedBy = (users: { path: string; line: number }[]): string =>
    users.length > 0 ? `; used by ${someOf(users.map(at), 2)}` : '';
  return page(
    list(
      'Changed, in reading order',
      inReadingOrder(result).map((file) => [file.path, whatChanged(file, plain)]),
    ),
    list(
      'Routes reached, nearest first',
      result.routes.map((route) => [
        route.method,
        route.route,
        at(route) + (route.isIndirect ? '  indirectly' : ''),
      ]),
    ),
    list(
      'Jobs reached',
      result.jobs.map((job) => [
        job.kind,
        job.name,
        at(job) + (job.isIndirect ? '  indirectly' : ''),
      ]),
    ),
    list(
      'Models reached',
      result.models.map((model) => [model.name, at(model)]),
    ),
    list(
      'Contracts',
      contracts
        .toSorted((a, b) => b.users.length - a.users.length)
        .map((contract) => [
          at(contract),
          [whatBroke(contract, plain) + usedBy(contract.users), ...whoElse(contract)].join('; '),
        ]),
    ),
    list(
      'Dependents, nearest first',
      realUsers(result).map((dependent) => [
        String(dependent.distance),
        at(dependent),
        howReached(dependent, plain),
      ]),
    ),
    list(
      'Settings',
      broad.map((setting) => [setting.path, howFar(setting, plain)]),
    ),
    list(
      'Tests, nearest first',
      tests.map((test) => [test.path, whyPicked(test)]),
    ),
    list(
      NOT_RUN_TITLE,
      (result.recording?.notRun ?? []).map((item) => [at(item), item.name]),
    ),
    list(
      untestedTitle(result),
      untested.map((item) => [at(item), item.symbol]),
    ),
    list(
      'Packages',
      packages.length > 1
        ? packages.map(({ distance, name, path }) => [String(distance), name, path])
        : [],
    ),
    list(
      'No known import leads here, so their reach is unknown',
      unexplained(result).map((path) => [path]),
    ),
    list(
      'Hotspots touched',
      hotspots.map((hotspot) => [hotspot.path, whyHot(hotspot)]),
    ),
    list(
      'Who knows this code',
      owners.map((owner) => [owner.name, whyTheyKnow(owner)]),
    ),
    ...findingBlocks(screen, findings),
    blindSpotSection(screen, result.blindSpots),
    [
      totals(result),
      screen.paint('dim', [compared, recordingNote(result, plain)].join(' ').trim()),
    ],
  );
}
