import { lchownSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { errorMessage, ToolkitError } from '../../base/errors.ts';
import { workflowCommand } from '../../report/annotations.ts';
import { prose } from '../../report/markdown/parts.ts';
import { examine } from '../examine.ts';
import { type Given, readSettings } from '../settings.ts';
import { openSource } from '../source.ts';
import { readRun } from './event.ts';
import { offerMend } from './mend.ts';
import { loadPlaces } from './places.ts';
import { publishToPullRequest, publishToRunner } from './publish.ts';
import { addJobSummary, command, keepSecret, setOutputs } from './runner.ts';

const SCRATCH = 'scratch';

export async function runOnGitHub(given: Given, cwd: string | undefined): Promise<number> {
  const token = given('token') || process.env.GITHUB_TOKEN || '';
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  if (token) keepSecret(token, credentials);
  const temporary = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'toolkit-'));
  try {
    const settings = readSettings(given, cwd ?? process.env.GITHUB_WORKSPACE ?? '.');
    const run = readRun();
    const host = {
      fallbackUrl: `${run.serverUrl}/${run.owner}/${run.repo}`,
      header: token
        ? { forUrl: run.serverUrl, text: `AUTHORIZATION: basic ${credentials}` }
        : undefined,
    };
    const source = await openSource(run, settings, host, join(temporary, SCRATCH));
    const examination = await examine(run, source, settings);
    const { review, section } = await offerMend(examination, source, run, settings);
    const places = await loadPlaces(run, source, examination.comparison, review);
    await publishToRunner({ ...examination, review }, places, section, settings, temporary);
    if (run.pullRequest)
      await publishToPullRequest(review, places, { ...settings, token }, run, run.pullRequest);
    return review.passed ? 0 : 1;
  } catch (error) {
    const text = `${errorMessage(error)} ${error instanceof ToolkitError ? error.hint : 'This is a fault in the toolkit. Please report it.'}`;
    command(workflowCommand('error', text, { title: 'Toolkit could not run' }));
    addJobSummary(`### ❔ Toolkit: could not run\n\n${prose(text)}\n`);
    setOutputs({ verdict: 'unknown' });
    return 2;
  } finally {
    rmSync(join(temporary, SCRATCH), { recursive: true, force: true });
    handToRunner(temporary);
  }
}

/**
 * In a container job we are root, and the runner outside has to read and delete what we leave in
 * its folder.
 */
function handToRunner(folder: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = statSync(dirname(folder));
  if (uid === 0) return;
  for (const path of [folder, ...readdirSync(folder).map((name) => join(folder, name))])
    lchownSync(path, uid, gid);
}
