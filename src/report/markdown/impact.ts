import { code } from '../../base/markdown.ts';
import { count, shortId } from '../../base/wording.ts';
import type { ImpactResult } from '../../commands/impact.ts';
import type { Impact } from '../../impact/impact.ts';
import { areasOf, isLarge } from '../areas.ts';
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
import { impactMermaid } from '../mermaid.ts';
import type { Screen } from '../terminal/screen.ts';
import { reachedLists } from './application.ts';
import { contractItem } from './contracts.ts';
import {
  blindSpotItem,
  bullets,
  type Citer,
  findingItem,
  PLAIN_CITER,
  paragraphs,
  prose,
} from './parts.ts';

const NEAREST_SHOWN = 5;

/** The lists of the map that have rows, each with its title. */
export function impactLists(impact: Impact, cite: Citer): { title: string; rows: string[] }[] {
  const { changed, tests, untested, packages, broad, hotspots, owners } = impact;
  const deleted = new Set(
    changed.filter(({ status }) => status === 'deleted').map(({ path }) => path),
  );
  const file = (path: string): string => (deleted.has(path) ? code(path) : cite.file(path));
  const described = (subject: string, detail: string): string =>
    detail ? `${subject}: ${detail}` : subject;
  const byArea = (files: readonly { path: string }[]): string[] =>
    areasOf(files, packages).map(
      ({ name, paths }) =>
        `${name === '.' ? 'The root' : code(name)}: ${count(paths.length, 'file')}`,
    );
  const users = realUsers(impact);
  return [
    ...reachedLists(impact, cite),
    { title: 'Reach', rows: isLarge(users) ? byArea(users) : [] },
    {
      title: isLarge(users) ? 'The nearest dependents' : 'Dependents, nearest first',
      rows: (isLarge(users) ? users.slice(0, NEAREST_SHOWN) : users).map((user) =>
        described(cite.file(user.path, user.line), howReached(user, code)),
      ),
    },
    {
      title: 'Tests by place',
      rows: isLarge(tests) && areasOf(tests, packages).length > 1 ? byArea(tests) : [],
    },
    {
      title: 'Tests to run, nearest first',
      rows: tests.map((test) =>
        described(file(test.path), test.evidence ? prose(whyPicked(test)) : ''),
      ),
    },
    {
      title: untestedTitle(impact),
      rows: untested
        .filter(({ symbol }) => !symbol.startsWith('_'))
        .map(({ path, line, symbol }) => described(cite.file(path, line), code(symbol))),
    },
    {
      title: 'Settings',
      rows: broad
        .filter(({ path }) => changed.some((file) => file.path === path))
        .map((setting) => described(file(setting.path), howFar(setting, code))),
    },
    {
      title: 'Hotspots touched',
      rows: hotspots.map(
        (spot) =>
          `${file(spot.path)}: ${whyHot(spot)} (${spot.recentCommits.slice(0, 3).map(cite.commit).join(', ')})`,
      ),
    },
    {
      title: 'Packages',
      rows: packages.length > 1 && !isLarge(users) ? packages.map(({ name }) => code(name)) : [],
    },
    {
      title: 'No known import leads here, so their reach is unknown',
      rows: unexplained(impact).map(file),
    },
    {
      title: 'Who knows this code',
      rows: owners.map((owner) => described(code(owner.name), whyTheyKnow(owner))),
    },
    {
      title: 'Reading order',
      rows: inReadingOrder(impact).map((item) =>
        described(file(item.path), whatChanged(item, code)),
      ),
    },
  ].filter(({ rows }) => rows.length > 0);
}

export function notRunItems({ recording }: Impact, cite: Citer): string[] {
  return (recording?.notRun ?? []).map(
    ({ path, line, name }) => `${cite.file(path, line)}: ${code(name)}`,
  );
}

export function diagram(impact: Impact): string | false {
  return (
    realUsers(impact).some(({ chain }) =>
      impact.changed.some(({ path }) => path === chain.at(-1)?.path),
    ) && `\`\`\`mermaid\n${impactMermaid(impact)}\`\`\``
  );
}

export function impactMarkdown(result: ImpactResult, { rows: limit }: Screen): string {
  const { findings, contracts, base } = result;
  const lists = [
    {
      title: 'Findings',
      rows: findings.map((finding) => findingItem(finding, PLAIN_CITER, limit)),
    },
    {
      title: 'Blind spots',
      rows: result.blindSpots.map((spot) => blindSpotItem(spot, PLAIN_CITER)),
    },
    { title: 'Contracts', rows: contracts.map((contract) => contractItem(contract, PLAIN_CITER)) },
    { title: NOT_RUN_TITLE, rows: notRunItems(result, PLAIN_CITER) },
    ...impactLists(result, PLAIN_CITER),
  ];
  return `${paragraphs(
    '## Impact',
    `${totals(result)} Compared with ${base.commit ? `${code(base.name)} (${code(shortId(base.commit))})` : 'an empty tree'}.`,
    recordingNote(result, code) ?? false,
    diagram(result),
    ...lists.map(({ title, rows }) => rows.length > 0 && `### ${title}\n\n${bullets(rows, limit)}`),
  )}\n`;
}
