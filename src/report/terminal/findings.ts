import type { Evidence, Finding, Severity, Warning } from '../../base/findings.ts';
import { count, shortId, someOf } from '../../base/wording.ts';
import { andMore, columns, indent, type Screen, shortList, type Tone } from './screen.ts';

export const TONES: Record<Severity, Tone> = { error: 'red', warning: 'yellow', note: 'blue' };
const WARNINGS_SHOWN = 3;
const COMMITS_SHOWN = 5;
const EVIDENCE_SHOWN = 10;

export function citation(evidence: Evidence): string {
  return 'commit' in evidence ? shortId(evidence.commit) : `${evidence.path}:L${evidence.line}`;
}

/** One block of lines for each finding that is shown. */
export function findingBlocks(screen: Screen, findings: readonly Finding[]): string[][] {
  const blocks = findings
    .slice(0, screen.rows)
    .map(({ severity, rule, message, evidence, hint }) => {
      const margin = severity.length + 2;
      // A bare commit under a notice is the analysed one, which the last line names anyway.
      const commits = evidence.flatMap((item) =>
        'commit' in item && evidence.length > 1 ? [shortId(item.commit)] : [],
      );
      const cited = evidence.filter((item) => 'path' in item);
      const rows = shortList(
        { ...screen, rows: Math.max(screen.rows, EVIDENCE_SHOWN) },
        cited,
        (shown) =>
          columns(
            shown.map((item) => [citation(item), item.detail ?? '']),
            'll',
          ),
      );
      return [
        `${screen.paint(TONES[severity], severity)}  ${screen.paint('bold', rule)}  ${message}`,
        ...indent(
          commits.length > 0 ? [...rows, someOf(commits, COMMITS_SHOWN)] : rows,
          margin + 2,
        ),
        ...indent(hint ? [screen.paint('dim', hint)] : [], margin),
      ];
    });
  return [...blocks, andMore(screen, findings.length - screen.rows)];
}

/**
 * Files that were not read in full get one line, unless `inFull`: they come up on every run until
 * someone mends them.
 */
export function renderWarnings(
  screen: Screen,
  warnings: readonly Warning[],
  inFull: boolean,
): string {
  const label = screen.paint('yellow', 'warning');
  const line = ({ path, line, message }: Warning): string =>
    `${label}  ${path ? `${path}${line ? `:L${line}` : ''}: ` : ''}${message}`;
  const shown = warnings.filter(({ routine }) => inFull || !routine);
  const general = shown.filter(({ path }) => path === undefined || path.startsWith('.toolkit/'));
  const ofFiles = shown.filter((warning) => !general.includes(warning));
  const details =
    inFull || ofFiles.length <= WARNINGS_SHOWN
      ? shortList(screen, ofFiles, (listed) => listed.map(line))
      : [
          `${label}  ${count(ofFiles.length, 'problem')} in reading files may hide imports. \`toolkit graph\` lists them.`,
        ];
  return [...general.map(line), ...details].map((text) => `${text}\n`).join('');
}
