import { ToolkitError } from '../base/errors.ts';
import type { HooksResult, SetupOptions } from '../commands/hooks.ts';
import type { HookOutcome } from '../commands/run-hook.ts';
import { command } from './command.ts';
import type { Flags, Input } from './flags.ts';

const SETUP_FLAGS: Flags = {
  'dry-run': { help: 'Show the plan, and change nothing' },
  'pre-push': { help: 'Also run check before each push' },
  shared: { help: 'Allow a hooks folder that other repositories use too' },
};

function choicesOf(input: Input): SetupOptions {
  return { dryRun: input.has('dry-run'), prePush: input.has('pre-push'), shared: input.has('shared') };
}

export const initCommand = command({
  summary: 'Set up the config, the index, git hooks and a GitHub workflow',
  flags: { agents: { help: 'Also point coding agents to the index' }, ...SETUP_FLAGS },
  examples: [
    ['init', 'set everything up; a second run changes nothing'],
    ['init --dry-run', 'see what it would do'],
    ['init --agents', 'also AGENTS.md, the MCP server, a hook and an agent'],
  ],
  run: async (options, input) =>
    (await import('../commands/init.ts')).init({ ...options, ...choicesOf(input), agents: input.has('agents') }),
  formats: { text: async () => (await import('../report/terminal/setup.ts')).setupText },
});

export const hooksCommand = command<HooksResult | HookOutcome>({
  summary: 'Install, uninstall or inspect the git hooks',
  operands: 'install | uninstall | status | run HOOK',
  flags: SETUP_FLAGS,
  examples: [
    ['hooks install --pre-push', 'keep the index fresh, and check before a push'],
    ['hooks status', 'see whether git runs them'],
    ['hooks run pre-commit', 'what lefthook or pre-commit should call'],
  ],
  async run(options, input) {
    const [verb = 'status', name, ...args] = input.operands;
    if (verb === 'run') return (await import('../commands/run-hook.ts')).runHook(options, name, args);
    if ((verb !== 'install' && verb !== 'uninstall' && verb !== 'status') || name !== undefined) {
      throw new ToolkitError(`\`toolkit hooks\` takes no "${name ?? verb}".`, 'Choose install, uninstall or status.');
    }
    return (await import('../commands/hooks.ts')).hooks(verb, { ...options, ...choicesOf(input) });
  },
  formats: { text: async () => (await import('../report/terminal/setup.ts')).hooksText },
});
