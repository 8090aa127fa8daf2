import { childOf, nameOf } from '../base/paths.ts';
import { type Request, readingAround, readyToSend } from '../base/requests.ts';
import { someOf } from '../base/wording.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import { languageNameOf } from '../plugins/languages/all.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';
import type { Audit, Focus } from './audit.ts';

export interface Question {
  text: string;
  /** For `serve --jsonl`. None where reading the repository would not answer it. */
  requests: Request[];
}

type Known = Pick<Audit, 'claims' | 'findings' | 'coverage'>;

const DANGEROUS_CALL = String.raw`\b(eval|exec|system|popen|unserialize|Process\.Start|Command::new|html_safe|find_by_sql|whereRaw|FromSqlRaw|createNativeQuery)\b`;
const MOST_FOR_A_QUESTION = 4;

/** What the audit cannot tell. All questions together have at most ten requests. */
export function openQuestions(
  context: AuditContext,
  focus: Focus | undefined,
  online: boolean,
  known: Known,
): Question[] {
  const all = [...ofRisks(context, known), ...ofRepository(context, focus, online, known)];
  const ready = readyToSend(all.flatMap(({ requests }) => requests.slice(0, MOST_FOR_A_QUESTION)));
  return all.map(({ text, requests }) => ({
    text,
    requests: ready.filter(({ args }) => requests.some((request) => request.args === args)),
  }));
}

function ofRisks(
  { survey, texts, isAsked }: AuditContext,
  { findings, coverage }: Known,
): Question[] {
  const unsure = findings.filter(
    ({ confidence, mendAt, severity }) => confidence === 'medium' && mendAt && severity !== 'note',
  );
  const untriaged = coverage
    .filter(({ notRun }) => notRun.includes('shell-injection'))
    .map(({ language }) => language);
  const endings = new Set(
    [...texts.keys()]
      .filter((path) => untriaged.includes(languageNameOf(path) ?? ''))
      .map((path) => path.replace(/.*\./, '*.')),
  );
  const partial = survey.routes.filter(({ isPartial, path }) => isPartial && isAsked(path));
  return [
    unsure.length > 0 && {
      text: 'Is the input of the less sure risks checked in a way that was not recognised?',
      requests: unsure.flatMap(({ mendAt }) =>
        mendAt ? readingAround(mendAt.path, mendAt.line) : [],
      ),
    },
    survey.routes.length > 0 &&
      untriaged.length > 0 && {
        text: `Does input reach a shell or a query in ${someOf(untriaged, 4)}? No rule looked for that.`,
        requests: [
          { op: 'grep', args: { pattern: DANGEROUS_CALL, paths: [...endings], max_hits: 50 } },
        ],
      },
    partial.length > 0 && {
      text: 'Where are the routes served whose paths are not known in full?',
      requests: partial.slice(0, 2).map(({ path, line }) => readingAround(path, line)),
    },
  ].filter((question) => question !== false);
}

function ofRepository(
  { survey, isHistoryComplete, texts, folder }: AuditContext,
  focus: Focus | undefined,
  online: boolean,
  { claims }: Known,
): Question[] {
  const others = survey.units.filter(({ ecosystem, isProduct }) => isProduct && ecosystem !== npm);
  const readme = [...texts.keys()].find(
    (path) => /^readme/i.test(nameOf(path)) && path === childOf(folder, nameOf(path)),
  );
  const listing = (regex: string): Request => ({ op: 'list_files', args: { regex, max: 50 } });
  const ask = (text: string, ...requests: Request[]): Question => ({ text, requests });
  return [
    focus !== 'skill' &&
      folder === '' &&
      !claims.some(({ text }) => text.startsWith('It describes')) &&
      ask(
        'What is it for? No manifest or README says so in a sentence.',
        readme ? { op: 'peek', args: { path: readme } } : listing('\\.(md|rst)$'),
      ),
    survey.entryPoints.length === 0 &&
      ask(
        'Where does it start? No entry point was recognised.',
        listing('(^|/)(main|index|app|server|cli)\\.\\w+$'),
      ),
    survey.tests.length === 0 &&
      ask('How is it tested? No test files were found.', listing('[tT]est|spec|e2e')),
    !isHistoryComplete && ask('What does the full history show? It is cut off in this clone.'),
    !focus &&
      others.length > 0 &&
      ask(
        'Are the dependencies outside npm all declared and used? That was not checked.',
        ...others
          .slice(0, 2)
          .map(({ manifest }) => ({ op: 'read_file', args: { path: manifest } })),
      ),
    focus !== 'skill' && !online && ask('Do dependencies have advisories? That needs --online.'),
  ].filter((question) => question !== false);
}
