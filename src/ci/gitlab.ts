import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { codeQuality } from '../report/gitlab.ts';
import { sarif } from '../report/sarif.ts';
import { checkText } from '../report/terminal/check.ts';
import { printable, screenOf } from '../report/terminal/screen.ts';
import { examine } from './examine.ts';
import { type Given, readSettings } from './settings.ts';
import { openSource } from './source.ts';
import { commitId, type Trigger } from './trigger.ts';

/** The generated job collects both as artifacts. */
const REPORT = 'gl-code-quality-report.json';
const PATCH = 'toolkit-index.patch';

export async function runOnGitLab(given: Given, cwd: string | undefined): Promise<number> {
  const { CI_PROJECT_DIR = '.', CI_REPOSITORY_URL } = process.env;
  const settings = readSettings(given, cwd ?? CI_PROJECT_DIR);
  if (settings.commitIndex) {
    throw new ToolkitError(
      '--commit-index works only on GitHub.',
      `Leave it out, and apply the job's ${PATCH}.`,
    );
  }
  const save = (path: string, text: string): void => {
    const file = resolve(CI_PROJECT_DIR, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  };

  const trigger = readTrigger();
  const temporary = mkdtempSync(join(tmpdir(), 'toolkit-'));
  try {
    const source = await openSource(trigger, settings, { url: CI_REPOSITORY_URL }, temporary);
    const { comparison, review, mended, allFindings } = await examine(trigger, source, settings);
    const findings = await allFindings();
    save(REPORT, codeQuality({ findings }));
    if (settings.sarif)
      save(settings.sarif === true ? 'toolkit.sarif' : settings.sarif, sarif({ findings }));

    const lines = [
      ...(review.verdict === 'unknown'
        ? []
        : [checkText(printable(review), screenOf(false, 50)).trimEnd()]),
      ...printable(review.unknown),
    ];
    if (mended.size > 0 && source.scratch) {
      save(PATCH, await source.scratch.patch(comparison.head, mended));
      lines.push(`The job's artifact ${PATCH} mends the index. Give it to \`git apply\`.`);
    }
    process.stdout.write(`${lines.join('\n')}\n`);
    return review.passed ? 0 : 1;
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

/** A merge request counts as a push of its branch. */
function readTrigger(): Trigger {
  const { CI_COMMIT_SHA, CI_COMMIT_BEFORE_SHA, CI_COMMIT_BRANCH, CI_DEFAULT_BRANCH } = process.env;
  const sha = commitId(CI_COMMIT_SHA);
  if (!sha)
    throw new ToolkitError(
      'CI_COMMIT_SHA names no commit.',
      'Outside a job of GitLab CI, run `toolkit check`.',
    );
  const isSideBranch = Boolean(CI_COMMIT_BRANCH) && CI_COMMIT_BRANCH !== CI_DEFAULT_BRANCH;
  return {
    event: 'push',
    sha,
    ref: CI_COMMIT_BRANCH ? `refs/heads/${CI_COMMIT_BRANCH}` : '',
    pullRequest: undefined,
    targetBranch:
      process.env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME ||
      (isSideBranch ? CI_DEFAULT_BRANCH : undefined),
    before: commitId(CI_COMMIT_BEFORE_SHA),
  };
}
