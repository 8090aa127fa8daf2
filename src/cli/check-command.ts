import type { CheckResult } from '../commands/check.ts';
import type { Review } from '../commands/review.ts';
import { command } from './command.ts';
import { BASE_FLAG, RECORDING_FLAGS, ROWS_FLAG, recordingOf, SNAPSHOT_FLAGS } from './flags.ts';
import { withHookAdvice } from './stale-advice.ts';

export const checkCommand = command<CheckResult>({
  summary: 'Fail on a stale index, a load crash, a new cycle or a layer violation',
  flags: {
    base: BASE_FLAG,
    all: { help: 'Count findings that the base already had' },
    ...RECORDING_FLAGS,
    limit: ROWS_FLAG,
    ...SNAPSHOT_FLAGS,
  },
  examples: [
    ['check', 'the work tree against the default branch'],
    ['check --base origin/main', 'a pull request: fail only for what it caused'],
    ['check --staged', 'what is about to be committed'],
    ['check --format markdown', 'the review that the Action would post'],
  ],
  async run(options, input) {
    const chosen = { ...options, base: input.text('base'), all: input.has('all') };
    const format = input.text('format');
    // Only the Markdown shows the impact map, so only it pays for one.
    if (format === 'markdown')
      return (await import('../commands/review.ts')).review({
        ...chosen,
        recording: recordingOf(input),
      });
    const result = await (await import('../commands/check.ts')).check(chosen);
    if (chosen.all || (format !== 'sarif' && format !== 'gitlab'))
      return withHookAdvice(result, result.index, options, input);
    const { withOlderFindings } = await import('../commands/older-findings.ts');
    return { ...result, findings: await withOlderFindings(chosen, result.findings) };
  },
  formats: {
    text: async () => (await import('../report/terminal/check.ts')).checkText,
    async markdown() {
      const { reviewMarkdown } = await import('../report/markdown/review.ts');
      return (result, { rows }) => reviewMarkdown(result as Review, { rows });
    },
    sarif: async () => (await import('../report/sarif.ts')).sarif,
    github: async () => (await import('../report/annotations.ts')).annotations,
    gitlab: async () => (await import('../report/gitlab.ts')).codeQuality,
  },
});
