import { columns, page, type Screen, section } from '../report/terminal/screen.ts';
import { flagsOf } from './arguments.ts';
import type { Command } from './command.ts';
import { COMMANDS } from './commands.ts';

export function helpText(screen: Screen, name?: string): string {
  const command = name === undefined ? undefined : COMMANDS[name];
  return command ? commandHelp(screen, `${name}`, command) : overview(screen);
}

function overview(screen: Screen): string {
  const examples: Command['examples'] = [
    ['init', 'set up the index, hooks and a workflow'],
    ['check', 'the gate, for CI and before a push'],
    ['impact --base HEAD', 'what your uncommitted work affects'],
  ];
  return page(
    ['Keeps a commit-pinned index of a repository, and fails the build when it is stale.'],
    section(screen, 'Usage', ['toolkit COMMAND [OPTIONS]']),
    section(
      screen,
      'Commands',
      columns(
        Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]),
        'll',
      ),
    ),
    exampleSection(screen, examples),
    [
      '`toolkit COMMAND --help` has the options. Exit status: 0 passed, 1 a gate failed, 2 could not run.',
    ],
  );
}

function commandHelp(screen: Screen, name: string, command: Command): string {
  const options = Object.entries(flagsOf(command)).map(([flag, { short, value, help }]) => [
    `${short ? `-${short}, ` : ''}--${flag}${value ? ` ${value}` : ''}`,
    help,
  ]);
  return page(
    [`${command.summary}.`],
    section(screen, 'Usage', [
      ['toolkit', name, command.operands, '[OPTIONS]'].filter(Boolean).join(' '),
    ]),
    section(screen, 'Options', columns(options, 'll')),
    exampleSection(screen, command.examples),
  );
}

function exampleSection(screen: Screen, examples: Command['examples']): string[] {
  return section(
    screen,
    'Examples',
    columns(
      examples.map(([line, purpose]) => [`toolkit ${line}`, `# ${purpose}`]),
      'll',
    ),
  );
}
