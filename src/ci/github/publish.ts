import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorMessage } from '../../base/errors.ts';
import type { Review } from '../../commands/review.ts';
import { annotationsAt, workflowCommand } from '../../report/annotations.ts';
import { json } from '../../report/json.ts';
import { reviewWithin } from '../../report/markdown/review.ts';
import { hasNews } from '../../report/news.ts';
import { sarif } from '../../report/sarif.ts';
import { checkText } from '../../report/terminal/check.ts';
import { printable, screenOf } from '../../report/terminal/screen.ts';
import type { Examination } from '../examine.ts';
import type { Settings } from '../settings.ts';
import type { PullRequest } from '../trigger.ts';
import type { Run } from './event.ts';
import type { Places } from './places.ts';
import { addJobSummary, command, log, setOutputs } from './runner.ts';

/**
 * GitHub drops a job summary of more than 1 MiB whole, and counts outputs in UTF-16 toward 1 MB.
 */
const LONGEST_SUMMARY = 1_000_000;
const LONGEST_LIST = 200_000;

/** The log, annotations, job summary, files and outputs. None of it needs a token. */
export async function publishToRunner(
  { review, allFindings }: Examination,
  places: Places,
  appendix: string,
  settings: Settings,
  temporary: string,
): Promise<void> {
  const { findings, impact, verdict, unknown } = review;
  log(
    verdict === 'unknown'
      ? `${printable(unknown[0])}\n`
      : checkText(printable(review), screenOf(false, 50)),
  );
  command(annotationsAt(findings, places.atHead));
  if (!review.hasBase)
    command(workflowCommand('warning', unknown[0] ?? '', { title: 'Not fully checked' }));
  const ending = appendix && `\n${appendix}\n`;
  addJobSummary(
    reviewWithin(LONGEST_SUMMARY - Buffer.byteLength(ending), review, { rows: 100, ...places }) +
      ending,
  );

  const save = (file: string, text: string): string => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  };
  const amountOf = (level: string): number =>
    findings.filter(({ severity }) => severity === level).length;
  // An empty output means "unknown", which an empty list would hide.
  const list = (items: string[]): string => {
    const text = JSON.stringify(items);
    return !review.hasBase || text.length > LONGEST_LIST ? '' : text;
  };
  setOutputs({
    verdict,
    errors: amountOf('error'),
    warnings: amountOf('warning'),
    tests: list(impact.tests.map(({ path }) => path)),
    packages: list(impact.packages.map(({ name }) => name)),
    report: save(join(temporary, 'report.json'), json(review)),
    sarif: settings.sarif
      ? save(
          settings.sarif === true ? join(temporary, 'toolkit.sarif') : settings.sarif,
          sarif({ findings: await allFindings() }),
        )
      : '',
  });
}

/** Whatever goes wrong here is told and changes no verdict. */
export async function publishToPullRequest(
  review: Review,
  places: Places,
  settings: Settings & { token: string },
  run: Run,
  pull: PullRequest,
): Promise<void> {
  if (settings.comment === 'false' && !settings.inlineComments) return;
  if (!settings.token) {
    command(
      workflowCommand(
        'notice',
        'Nothing was posted, since there is no token. Give the step GITHUB_TOKEN.',
      ),
    );
    return;
  }
  const [{ connect, statusOf }, { LONGEST_COMMENT, putSummary }, { putInlineComments }] =
    await Promise.all([
      import('./api.ts'),
      import('./summary-comment.ts'),
      import('./inline-comments.ts'),
    ]);
  const github = await connect(run, settings.token);
  const page = reviewWithin(LONGEST_COMMENT, review, { rows: 10, ...places });
  const tasks: [what: string, wanted: boolean, perform: () => Promise<void>][] = [
    [
      'The summary comment',
      settings.comment !== 'false',
      () => putSummary(github, pull.number, page, settings.comment === 'always' || hasNews(review)),
    ],
    // With no base, no line is known to be new and no finding to be mended.
    [
      'The inline comments',
      settings.inlineComments && review.hasBase,
      () => putInlineComments(github, pull, review.findings, places),
    ],
  ];
  for (const [what, wanted, perform] of tasks) {
    try {
      if (wanted) await perform();
    } catch (error) {
      const isReadOnly =
        [403, 404].includes(statusOf(error)) && !/rate limit/i.test(errorMessage(error));
      const reason = isReadOnly
        ? 'the token may not write to this pull request, as with forks and Dependabot'
        : errorMessage(error);
      command(
        workflowCommand(
          isReadOnly ? 'notice' : 'warning',
          `${what} could not be posted: ${reason}. The job summary has the review.`,
        ),
      );
      if (isReadOnly) return;
    }
  }
}
