import { groupBy } from '../base/collections.ts';
import { count } from '../base/wording.ts';
import { isProduct } from '../plugins/file-roles.ts';
import {
  dialectOf,
  followsNames,
  lacksImports,
  languageNameOf,
  languageOf,
} from '../plugins/languages/all.ts';
import { javascript } from '../plugins/languages/javascript/definition.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';
import type { Reach, RuleRow } from '../rules/shared/row.ts';
import { TRIAGED_LANGUAGES } from '../rules/shared/security-rows.ts';

/** Which of the audit's rules could judge the product's files of one language. */
export interface Coverage {
  language: string;
  files: number;
  ran: string[];
  notRun: string[];
}

/** Each is asked with one file of the language. */
const REACHES: Record<Reach, (path: string) => boolean> = {
  any: () => true,
  complexity: (path) => dialectOf(path) !== undefined,
  imports: (path) => dialectOf(path) !== undefined && !lacksImports(languageNameOf(path)),
  names: followsNames,
  npm: (path) => languageOf(path) === javascript,
  triaged: (path) => TRIAGED_LANGUAGES.includes(languageNameOf(path) ?? ''),
};

/** `rows` are all that the focus has, and `isOn` tells those that the config leaves on. */
export function coverageOf(
  { texts, graph, isAsked }: AuditContext,
  rows: readonly RuleRow[],
  isOn: (row: RuleRow) => boolean,
): Coverage[] {
  const programs = [...texts.keys()].filter(
    (path) =>
      isProduct(path) &&
      isAsked(path) &&
      languageNameOf(path) &&
      !languageOf(path)?.isAuxiliary &&
      !graph.sources.skipReason(path),
  );
  return [...groupBy(programs, (path) => languageNameOf(path) ?? '')]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([language, files]) => {
      const ran = rows.filter((row) => isOn(row) && REACHES[row.runsOn ?? 'any'](files[0]));
      return {
        language,
        files: files.length,
        ran: ran.map(({ id }) => id),
        notRun: rows.filter((row) => !ran.includes(row)).map(({ id }) => id),
      };
    });
}

const listed = (ids: readonly string[]): string => ids.map((id) => `\`${id}\``).join(', ');

/** Languages that fared alike share a sentence. */
export function coverageSentences(coverage: readonly Coverage[]): string[] {
  const [first] = coverage;
  const rules = first ? [...first.ran, ...first.notRun].sort() : [];
  if (!first) return ['No source file was found, so no rule judged any code.'];
  if (rules.length === 0) return [];
  const alike = [...groupBy(coverage, ({ ran }) => ran.join()).values()];
  return [
    `The rules: ${listed(rules)}.`,
    ...alike.map((own) => {
      const [{ ran, notRun }] = own;
      const subject = own
        .map(({ language, files }) => `${language} (${count(files, 'file')})`)
        .join(', ');
      if (notRun.length === 0) return `${subject}: all of them ran.`;
      if (ran.length === 0) return `${subject}: none of them ran.`;
      return ran.length < notRun.length
        ? `${subject}: only ${listed(ran)} ran.`
        : `${subject}: all ran but ${listed(notRun)}.`;
    }),
  ];
}
