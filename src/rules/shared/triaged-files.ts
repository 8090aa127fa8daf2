import { groupBy } from '../../base/collections.ts';
import { readSources } from '../../code/readings.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts } from '../../code/texts.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { languageNameOf } from '../../plugins/languages/all.ts';
import type { ConstantsProgram } from '../../plugins/languages/constants.ts';
import { perProject } from '../../project/project.ts';
import type { Problem, Rule } from '../rule.ts';
import { risk } from './risk.ts';
import { TRIAGED_LANGUAGES } from './security-rows.ts';

const LONGEST_WRITTEN_FILE = 400_000;
const LONGEST_USUAL_LINE = 300;

function isBundle(text: string): boolean {
  return (
    text.length >
    Math.min(LONGEST_WRITTEN_FILE, (text.split('\n').length + 10) * LONGEST_USUAL_LINE)
  );
}

/** The texts of the product's files that the rules for security and concurrency can read. */
export const loadTriaged = perProject(async (project): Promise<Map<string, string>> => {
  const paths = [...(await loadSources(project)).files.keys()].filter(
    (path) => isProduct(path) && TRIAGED_LANGUAGES.includes(languageNameOf(path) ?? ''),
  );
  return new Map([...(await readTexts(project, paths))].filter(([, text]) => !isBundle(text)));
});

const MOST_ALIKE = 3;

export interface TriagedFile {
  path: string;
  text: string;
  program: ConstantsProgram;
  /** Whether any file of the repository has such a text. */
  isAnywhere(pattern: RegExp): boolean;
}

export interface Hazard {
  /** Completes the sentence "… in FILE". */
  problem: string;
  /** The last is the one to change. */
  lines: [line: number, detail?: string][];
}

/** A rule that looks at one file at a time. Only a file whose text matches `hint` is parsed. */
export function triageRule(
  hint: RegExp,
  hazardsIn: (file: TriagedFile) => Hazard[],
): Required<Pick<Rule, 'audit'>> {
  return {
    async audit({ project, texts: all }) {
      const isAnywhere = (pattern: RegExp): boolean =>
        [...all.values()].some((text) => pattern.test(text));
      const texts = await loadTriaged(project);
      const paths = [...texts].flatMap(([path, text]) => (hint.test(text) ? path : []));
      const problems = [...(await readSources(project, paths, 'constants'))].flatMap(
        ([path, program]) => {
          const text = texts.get(path) ?? '';
          return (program ? hazardsIn({ path, text, program, isAnywhere }) : []).map(
            ({ problem, lines }) => {
              const evidence = lines.map(([line, detail]) => ({
                path,
                line,
                ...(detail && { detail }),
              }));
              return risk([path], `${problem} in ${path}.`, evidence, problem);
            },
          );
        },
      );
      return withoutRepeats(problems);
    },
  };
}

/** One flaw that is written in many places is one risk, with all its lines. */
function withoutRepeats(problems: Problem[]): Problem[] {
  return [...groupBy(problems, ({ identity = [] }) => identity.at(-1)).values()].flatMap(
    (alike) => {
      const [first] = alike;
      if (alike.length <= MOST_ALIKE) return alike;
      return {
        ...first,
        message: first.message.replace(/\.$/, `, and in ${alike.length - 1} more places.`),
        evidence: alike.flatMap(({ evidence }) => evidence.slice(-1)),
        paths: [...new Set(alike.flatMap(({ paths = [] }) => paths))],
      };
    },
  );
}

/** Settings for a developer's own machine may well be lax. */
export function isForDevelopment(path: string): boolean {
  return /(^|[/._-])(dev|devel|development|local|(quick|run)?tests?|testing|test(util|helper)s?|demo\w*|e2e|ci|example|sample|mocks?|seeds?|debug)([/._-]|$)/i.test(
    path,
  );
}
