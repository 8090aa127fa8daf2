import { ToolkitError } from '../base/errors.ts';
import { command } from './command.ts';
import { SNAPSHOT_FLAGS } from './flags.ts';

const BUDGETS = { operations: 30, lines: 2000 };
const JSONL_FLAGS = ['budgets', 'max-ops', 'max-lines', 'ledger'];
const silent = async (): Promise<() => string> => () => '';

export const serveCommand = command({
  summary: 'Answer a coding agent over standard input and output',
  flags: {
    mcp: { help: 'Speak the Model Context Protocol' },
    jsonl: { help: 'Read files by request, one line of JSON each' },
    budgets: { help: `Refuse after ${BUDGETS.operations} operations or ${BUDGETS.lines} lines` },
    'max-ops': { value: 'N', help: 'Refuse after N operations' },
    'max-lines': { value: 'N', help: 'Refuse after N lines' },
    ledger: { value: 'FILE', help: 'Append a line of evidence for each read' },
    otel: { help: 'Send a span for each request to an OpenTelemetry collector' },
    ...SNAPSHOT_FLAGS,
  },
  examples: [
    ['serve --mcp', 'what init --agents registers'],
    ['serve --jsonl --budgets --ledger reads.jsonl', 'bounded, recorded reading'],
  ],
  async run({ cwd, staged, ref }, input, shells) {
    if (input.has('mcp') === input.has('jsonl'))
      throw new ToolkitError('A server speaks one protocol.', 'Give --mcp or --jsonl.');
    const misplaced = input.has('mcp') && JSONL_FLAGS.find((flag) => input.has(flag));
    if (misplaced) throw new ToolkitError(`--${misplaced} is for --jsonl.`, 'Leave it out.');
    const options = { cwd, staged, ref };
    // A wrong folder should show at the start, not in every answer.
    await (await import('../git/open.ts')).openRepository(cwd);
    if (input.has('mcp')) (await shells.mcp()).serveMcp(options, input.has('otel'));
    else {
      const defaults = input.has('budgets') ? BUDGETS : { operations: Infinity, lines: Infinity };
      await (await shells.jsonl()).serveJsonLines(
        options,
        {
          operations: input.number('max-ops') ?? defaults.operations,
          lines: input.number('max-lines') ?? defaults.lines,
          ledger: input.text('ledger'),
        },
        input.has('otel'),
      );
    }
    return {};
  },
  formats: { text: silent, json: silent },
});
