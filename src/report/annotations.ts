import { groupBy } from '../base/collections.ts';
import type { Finding, LineEvidence } from '../base/findings.ts';
import { ruleNamed } from '../rules/all.ts';
import { fullText, placeOf, reportable } from './findings.ts';

/** GitHub drops the rest. */
const SHOWN_PER_LEVEL = 10;
const LONGEST_TEXT = 4000;

/** One line for the runner, in which no text can end the command or start another. */
export function workflowCommand(
  level: 'error' | 'warning' | 'notice',
  text: string,
  properties: Record<string, string | number> = {},
): string {
  const encode = (value: string, signs: RegExp): string =>
    withoutLegacyCommands(value).replace(signs, (sign) => encodeURIComponent(sign));
  const list = Object.entries(properties).map(
    ([name, value]) => `${name}=${encode(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level}${list.length > 0 ? ` ${list.join(',')}` : ''}::${encode(text.slice(0, LONGEST_TEXT), /[%\r\n]/g)}\n`;
}

/** The runner obeys `##[command]` anywhere in a line. */
export function withoutLegacyCommands(text: string): string {
  return text.replaceAll('##[', '##\u200b[');
}

export function annotationsAt(
  findings: readonly Finding[],
  locate: (place: LineEvidence) => LineEvidence | undefined,
): string {
  return [
    ...groupBy(reportable(findings), ({ severity }) =>
      severity === 'error' ? 'error' : 'warning',
    ),
  ]
    .flatMap(([level, own]) => {
      const shown = own.length > SHOWN_PER_LEVEL ? own.slice(0, SHOWN_PER_LEVEL - 1) : own;
      const lines = shown.map((finding) => {
        const place = locate(placeOf(finding));
        return workflowCommand(level, fullText(finding), {
          ...(place && { file: place.path, line: place.line }),
          title: ruleNamed(finding.rule)?.title ?? finding.rule,
        });
      });
      return own.length > shown.length
        ? [...lines, workflowCommand(level, `and ${own.length - shown.length} more`)]
        : lines;
    })
    .join('');
}

export function annotations({ findings }: { findings: Finding[] }): string {
  return annotationsAt(findings, (place) => place);
}
