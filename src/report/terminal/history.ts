import { folderOf } from '../../base/paths.ts';
import { count, formatNumber, shortId } from '../../base/wording.ts';
import type { CochangeResult } from '../../commands/cochange.ts';
import type { HistorySummary } from '../../commands/history-summary.ts';
import type { HotspotsResult } from '../../commands/hotspots.ts';
import type { Backtest } from '../../history/backtest.ts';
import type { Partner } from '../../history/cochange.ts';
import { andMore, columns, page, type Screen, section, snapshotName, table } from './screen.ts';

const percent = (share: number): string => `${Math.round(share * 100)}%`;

function noHistory({ complete, commits, until }: HistorySummary): string | undefined {
  if (until === null) return 'No history: this repository has no commit yet.';
  return !complete && commits === 0
    ? 'No history: this clone holds no commit that can be compared with its parent.'
    : undefined;
}

function basis({ complete, commits }: HistorySummary): string {
  return `${count(commits, 'commit')} by people${complete ? '' : ', from a history that is cut off'}`;
}

export function hotspotsText(result: HotspotsResult, screen: Screen): string {
  const { hotspots, total, days, history } = result;
  if (hotspots.length === 0)
    return page([
      noHistory(history) ??
        `No code changed in the last ${count(days, 'day')} (${basis(history)}).`,
    ]);
  const rows = hotspots.map((spot) => [
    spot.score.toFixed(0),
    String(spot.commits),
    String(spot.complexity ?? '-'),
    Object.values(spot.commitsWithin).join('/'),
    spot.linesAdded === null
      ? 'n/a'
      : `+${formatNumber(spot.linesAdded)} -${formatNumber(spot.linesDeleted ?? 0)}`,
    String(spot.fixes),
    String(spot.reverts),
    `${spot.authors} (${percent(spot.mainAuthor.share)})`,
    spot.path,
  ]);
  const header = [
    'score',
    'commits',
    'complexity',
    '30/90/180d',
    'lines',
    'fixes',
    'reverts',
    'authors (top)',
    'file',
  ];
  return page(
    [...table(screen, header, rows, 'rrrrrrrrl'), ...andMore(screen, total - hotspots.length)],
    [
      screen.paint(
        'dim',
        `The ${count(days, 'day')} up to ${history.until?.slice(0, 10)} (${snapshotName(result)}): ${basis(history)}.`,
      ),
      screen.paint('dim', 'score = commits × √complexity'),
    ],
  );
}

export function cochangeText(result: CochangeResult, screen: Screen): string {
  const { partners, total, files, history, backtest } = result;
  if (backtest) return page(...backtestBlocks(backtest, screen));
  if (partners.length === 0) {
    const subject =
      files.length === 0
        ? 'No two files'
        : `No other file and ${files.length === 1 ? files[0] : 'these'}`;
    return page([
      noHistory(history) ??
        `${subject} changed together${files.length === 0 ? ' more than once' : ''} (${basis(history)}).`,
    ]);
  }
  const rows = partners.map((partner) => {
    const { path, of, together, outOf, commits } = partner;
    const name = files.length === 1 ? path : `${of} → ${path}`;
    const reason = reasonText(partner);
    return [
      together === 0 ? '-' : percent(together / outOf),
      `${together} of ${outOf}`,
      commits.slice(0, 2).map(shortId).join(' ') || '-',
      reason ? `${name} (${reason})` : name,
    ];
  });
  const header = [
    'share',
    'commits',
    'latest',
    files.length === 1 ? `changes with ${files[0]}` : 'file → what changes with it',
  ];
  return page(
    [...table(screen, header, rows, 'rrll'), ...andMore(screen, total - partners.length)],
    [
      screen.paint(
        'dim',
        `Up to the ${snapshotName(result)}: ${basis(history)}, without releases and sweeping commits.`,
      ),
    ],
  );
}

function reasonText({ reason, of }: Partner): string | undefined {
  switch (reason?.kind) {
    case 'name':
      return 'named alike';
    case 'folder':
      return `changed with other files of ${folderOf(of)}/ in ${count(reason.commits.length, 'commit')}`;
    case 'neighbour':
      return 'in the same folder';
    default:
      return undefined;
  }
}

function backtestBlocks(backtest: Backtest, screen: Screen): string[][] {
  const { trials, hitRate, recall, precision, completeCommits, warnedRate, threshold } = backtest;
  const closing = [`missing-cochange warns here from a strength of ${threshold.toFixed(2)}.`];
  if (trials === 0) return [['No commit of 2 to 20 files to replay.'], closing];
  const row = (name: string, share: number | null, meaning: string): string[] => [
    name,
    share === null ? 'n/a' : `${(100 * share).toFixed(1)}%`,
    meaning,
  ];
  const hidden = [
    row('hit rate', hitRate, 'it was among the first five partners'),
    row('recall', recall, 'a warning named it'),
    row('precision', precision, 'of the warnings named it'),
  ];
  return [
    section(
      screen,
      `With one file hidden from each of ${count(trials, 'commit')}`,
      columns(hidden, 'lrl'),
    ),
    section(
      screen,
      `With nothing hidden from ${count(completeCommits, 'commit')}`,
      columns([row('warned', warnedRate, 'of them got a warning')], 'lrl'),
    ),
    closing,
  ];
}
