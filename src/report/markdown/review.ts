import type { Finding } from '../../base/findings.ts';
import { code } from '../../base/markdown.ts';
import { count, shortId, someOf } from '../../base/wording.ts';
import type { Review } from '../../commands/review.ts';
import type { Contract } from '../../impact/contracts/contract.ts';
import { mendedWording } from '../../rules/shared/load-wording.ts';
import { NOT_RUN_TITLE, recordingNote, totals } from '../impact-wording.ts';
import {
  announcedContracts,
  brokenContracts,
  ownFindings,
  shownFindings,
  undocumentedContracts,
} from '../news.ts';
import { whatToDo, whereToLook } from './advice.ts';
import { newsItems, reachedSummary } from './application.ts';
import { contractItems } from './contracts.ts';
import { diagram, impactLists, notRunItems } from './impact.ts';
import {
  blindSpotItem,
  bullets,
  type Citer,
  findingItem,
  PLAIN_CITER,
  paragraphs,
  prose,
} from './parts.ts';

export interface Layout {
  /** Rows of each list. */
  rows: number;
  cite?: Citer;
  /** For what only the base has. */
  citeBase?: Citer;
}

/** What stands unfolded must be readable in ten seconds. */
const UNFOLDED_ROWS = 5;
const HOPS_SHOWN = 8;

function headline(review: Review): string {
  const amounts = (['error', 'warning'] as const).map(
    (level) =>
      [level, ownFindings(review).filter(({ severity }) => severity === level).length] as const,
  );
  const contracts = brokenContracts(review).length;
  const { addedRoutes, removedRoutes, unmigrated, unlisted } = review.application;
  const parts = [
    ...amounts.map(([level, amount]) => amount > 0 && count(amount, level)),
    contracts > 0 && count(contracts, 'changed contract'),
    unmigrated.length > 0 &&
      count(unmigrated.length, 'model without a migration', 'models without a migration'),
    unlisted.length > 0 && count(unlisted.length, 'unlisted variable'),
    removedRoutes.length > 0 && count(removedRoutes.length, 'removed route'),
  ].filter(Boolean);
  const isPartial = parts.length === 0 && review.hasUnreadFiles;
  if (review.verdict === 'unknown' || isPartial) return '❔ Toolkit: not fully checked';
  if (parts.length === 0 && review.blindSpots.length > 0)
    return `❔ Toolkit: passed, with ${count(review.blindSpots.length, 'blind spot')}`;
  if (parts.length === 0 && addedRoutes.length > 0)
    return `✅ Toolkit: passed, with ${count(addedRoutes.length, 'new route')}`;
  const announced = announcedContracts(review).length;
  if (parts.length === 0 && announced > 0)
    return `✅ Toolkit: passed, with ${count(announced, 'announced change')} to the public API`;
  const undocumented = undocumentedContracts(review).length;
  if (parts.length === 0 && undocumented > 0)
    return `✅ Toolkit: passed, with ${count(undocumented, 'change')} to undocumented names`;
  if (parts.length === 0)
    return review.remarks.length > 0
      ? `✅ Toolkit: passed, with ${count(review.remarks.length, 'remark')}`
      : '✅ Toolkit: all clear';
  return `${review.passed ? '⚠️ Toolkit: passed, with' : '❌ Toolkit: failed, with'} ${parts.join(', ')}`;
}

function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

/** A few rows in the open, and the rest under a fold. */
function topAndRest(rows: string[], limit: number): string | false {
  const open = Math.min(UNFOLDED_ROWS, limit);
  const rest = rows.slice(open);
  return (
    rows.length > 0 &&
    paragraphs(
      bullets(rows.slice(0, open), open),
      rest.length > 0 && folded(`and ${rest.length} more`, bullets(rest, limit)),
    )
  );
}

function titled(title: string, rows: string[], limit: number): string | false {
  return rows.length > 0 && paragraphs(`**${title}**`, topAndRest(rows, limit));
}

function remarkItem({ message, evidence }: Finding, cite: Citer): string {
  const places = evidence.flatMap((item) =>
    'path' in item ? cite.file(item.path, item.line) : [],
  );
  return `${someOf(places, 3)}: ${prose(message)}`;
}

function improvements(review: Review, citeBase: Citer): string[] {
  const { mendedCrashes, removedCycles, shrunkCycles } = review;
  const mended = mendedCrashes.map((crash) => mendedWording(crash, citeBase.file));
  const removed = removedCycles.map(({ files, loop }) => {
    const hops = loop.map(({ from, line }) => citeBase.file(from, line));
    return `Removes a cycle of ${count(files.length, 'file')}: ${someOf(hops, 4)}`;
  });
  const listed = (paths: string[]): string =>
    someOf(
      paths.map((path) => citeBase.file(path)),
      3,
    );
  const shrunk = shrunkCycles.map(
    ({ before, after, freed, left }) =>
      `Shrinks a cycle from ${before} to ${count(after, 'file')}. No longer in it: ${listed(freed)}. Still in it: ${listed(left)}`,
  );
  return [...mended, ...removed, ...shrunk];
}

export function reviewMarkdown(
  review: Review,
  { rows, cite = PLAIN_CITER, citeBase = PLAIN_CITER }: Layout,
): string {
  const { impact, unknown, base, commit, remarks } = review;
  const own = ownFindings(review);
  const others = shownFindings(review).filter(
    (finding) => !own.includes(finding) && finding.rule !== 'no-index',
  );
  const lists = impactLists(impact, cite).map(
    ({ title, rows: items }) => `**${title}**\n\n${bullets(items, rows)}`,
  );
  const hot =
    impact.hotspots.length > 0 ? ` Touches ${count(impact.hotspots.length, 'hotspot')}.` : '';
  const checked =
    review.snapshot === 'commit' && commit
      ? cite.commit(commit)
      : `the ${review.snapshot === 'staged' ? 'staged' : 'work'} tree`;
  const compared =
    base.commit && impact.changed.length > 0 ? ` against ${cite.commit(base.commit)}` : '';
  const blind = review.blindSpots.map((spot) => blindSpotItem(spot, cite));
  const foldedContracts = (title: string, contracts: Contract[]): string | false =>
    contracts.length > 0 &&
    folded(`${title} (${contracts.length})`, bullets(contractItems(contracts, cite, rows), rows));
  const items = [
    ...own.map((finding) => findingItem(finding, cite, Math.min(rows, HOPS_SHOWN))),
    ...contractItems(brokenContracts(review), cite, rows),
  ];

  return `${paragraphs(
    `### ${headline(review)}`,
    !review.hasBase && prose(unknown[0] ?? ''),
    whatToDo(review, cite),
    topAndRest(items, rows),
    titled('In the application', newsItems(review.application, cite, citeBase), rows),
    titled('It reaches', reachedSummary(impact, cite), rows),
    titled('Look first at', whereToLook(review, cite), rows),
    titled(
      'What got worse',
      remarks.map((remark) => remarkItem(remark, cite)),
      rows,
    ),
    titled(NOT_RUN_TITLE, notRunItems(impact, cite), rows),
    titled('What got better', improvements(review, citeBase), rows),
    // Beside something to do they are a footnote, and by themselves they are the verdict.
    items.length > 0 && blind.length > 0
      ? folded(count(blind.length, 'blind spot'), bullets(blind, rows))
      : titled('Blind spots', blind, rows),
    foldedContracts('Announced changes to the public API', announcedContracts(review)),
    foldedContracts(
      'Changes to public names that the docs never mention',
      undocumentedContracts(review),
    ),
    impact.changed.length > 0 &&
      folded(
        totals(impact) + hot,
        paragraphs(recordingNote(impact, code) ?? false, diagram(impact), ...lists),
      ),
    others.length > 0 &&
      folded(
        `Not caused by this change (${others.length})`,
        bullets(
          others.map((finding) => findingItem(finding, cite, rows)),
          rows,
        ),
      ),
    review.hasBase &&
      unknown.length > 0 &&
      folded(`Unknown (${unknown.length})`, bullets(unknown.map(prose), rows)),
    `<sub>Checked ${checked}${compared}.</sub>`,
  )}\n`;
}

/**
 * Lists are shortened until the page fits. Only absurdly long names make it necessary to drop
 * everything.
 */
export function reviewWithin(limit: number, review: Review, layout: Layout): string {
  for (let rows = layout.rows; rows >= 1; rows >>= 1) {
    const page = reviewMarkdown(review, { ...layout, rows });
    if (Buffer.byteLength(page) <= limit) return page;
  }
  return `### ${headline(review)}\n\nThe details are too long to show here. ${code('toolkit check')} prints them for ${code(shortId(review.commit ?? ''))}.\n`;
}
