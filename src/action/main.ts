import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorMessage, ToolkitError } from '../base/errors.ts';
import { review } from '../commands/review.ts';
import { workflowCommand } from '../report/annotations.ts';
import { prose } from '../report/markdown/parts.ts';
import { chooseComparison } from './comparison.ts';
import { readRun } from './event.ts';
import { readInputs } from './inputs.ts';
import { loadPlaces } from './places.ts';
import { publishToPullRequest, publishToRunner } from './publish.ts';
import { addJobSummary, command, setOutputs } from './runner.ts';
import { openSource } from './source.ts';

/** Runs the Action and gives its exit status: 0 passed, 1 the gate failed, 2 could not run. */
export async function main(): Promise<number> {
  const temporary = mkdtempSync(join(process.env.RUNNER_TEMP ?? tmpdir(), 'toolkit-'));
  try {
    const [inputs, run] = [readInputs(), readRun()];
    const source = await openSource(run, inputs, temporary);
    const comparison = await chooseComparison(run, source);
    const result = await review({ cwd: source.folder, ...comparison, failOn: inputs.failOn, precise: true });
    const places = await loadPlaces(run, source.folder, comparison, result);
    publishToRunner(result, places, inputs, temporary);
    if (run.pullRequest) await publishToPullRequest(result, places, inputs, run, run.pullRequest);
    return result.passed ? 0 : 1;
  } catch (error) {
    const text = `${errorMessage(error)} ${error instanceof ToolkitError ? error.hint : 'This is a fault in the toolkit. Please report it.'}`;
    command(workflowCommand('error', text, { title: 'Toolkit could not run' }));
    addJobSummary(`### ❔ Toolkit: could not run\n\n${prose(text)}\n`);
    setOutputs({ verdict: 'unknown' });
    return 2;
  } finally {
    rmSync(join(temporary, 'objects.git'), { recursive: true, force: true });
  }
}
