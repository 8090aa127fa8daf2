import { ToolkitError } from '../base/errors.ts';
import type { HooksResult, SetupOptions } from '../commands/install-hooks.ts';
import type { HookOutcome } from '../commands/run-hook.ts';
import { command } from './command.ts';
import type { Flags, Input } from './flags.ts';

const SETUP_FLAGS: Flags = {
  'dry-run': { help: 'Show the plan, and change nothing' },
  'pre-push': { help: 'Also run check before each push' },
  shared: { help: 'Allow a hooks folder that other repositories use too' },
};

function choicesOf(input: Input): SetupOptions {
  return {
    dryRun: input.has('dry-run'),
    prePush: input.has('pre-push'),
    shared: input.has('shared'),
  };
}

export const initCommand = command({
  summary: 'Set up the config, the index, git hooks and the review in CI',
  flags: {
    agents: { help: 'Also point coding agents to the index' },
    vendor: { help: 'Keep a copy of the toolkit here, also where it has a host' },
    ...SETUP_FLAGS,
  },
  examples: [
    ['init', 'set everything up; a second run changes nothing'],
    ['init --dry-run', 'see what it would do'],
    ['init --agents', 'also AGENTS.md, the MCP server, a hook and an agent'],
  ],
  run: async (options, input) =>
    (await import('../commands/init.ts')).init({
      ...options,
      ...choicesOf(input),
      agents: input.has('agents'),
      vendor: input.has('vendor'),
    }),
  formats: { text: async () => (await import('../report/terminal/setup.ts')).setupText },
});

export const hooksCommand = command<HooksResult | HookOutcome>({
  summary: 'Install, uninstall or inspect the git hooks',
  operands: 'install | uninstall | status | run HOOK',
  flags: { ...SETUP_FLAGS, local: { help: 'Set up this clone alone, and change no tracked file' } },
  examples: [
    ['hooks install --pre-push', 'keep the index fresh, and check before a push'],
    ['hooks status', 'see whether git runs them'],
    ['hooks run pre-commit', 'what the installed hook calls'],
  ],
  async run(options, input) {
    const [verb = 'status', name, ...args] = input.operands;
    if (verb === 'run')
      return (await import('../commands/run-hook.ts')).runHook(options, name, args);
    if ((verb !== 'install' && verb !== 'uninstall' && verb !== 'status') || name !== undefined) {
      throw new ToolkitError(
        `\`toolkit hooks\` takes no "${name ?? verb}".`,
        'Choose install, uninstall or status.',
      );
    }
    return (await import('../commands/install-hooks.ts')).hooks(verb, {
      ...options,
      ...choicesOf(input),
      local: input.has('local'),
    });
  },
  formats: { text: async () => (await import('../report/terminal/setup.ts')).hooksText },
});
