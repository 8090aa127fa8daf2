import { ToolkitError } from '../base/errors.ts';
import { command } from './command.ts';

export const recordCommand = command({
  summary: 'Run your tests once, and record what each file of them runs and reads',
  operands: '-- COMMAND',
  flags: {
    output: {
      value: 'FILE',
      help: 'Where it goes (default: the local recording, which impact finds)',
    },
    merge: { help: 'Run nothing, and join the recordings that are named in place of a command' },
  },
  examples: [
    ['record -- npm test', 'with Vitest, Jest or node:test'],
    ['record -- pytest', 'with pytest'],
    ['record --merge shard-*.json', 'join the shards of one CI run'],
  ],
  async run({ cwd, onProgress }, input) {
    const [first, ...more] = input.operands;
    if (first === undefined)
      throw input.has('merge')
        ? new ToolkitError(
            'No recordings are named.',
            'Name them, as in `toolkit record --merge a.json b.json`.',
          )
        : new ToolkitError(
            'No command is given.',
            'Give it after --, as in `toolkit record -- npm test`.',
          );
    const { record, mergeShards } = await import('../commands/record.ts');
    const options = { cwd, onProgress, output: input.text('output') };
    return (input.has('merge') ? mergeShards : record)([first, ...more], options);
  },
  speaksOnStderr: true,
  formats: { text: async () => (await import('../report/terminal/record.ts')).recordText },
});
