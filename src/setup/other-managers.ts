import type { Site } from './site.ts';

/** These managers rewrite git's hooks from a config that is the user's to edit. */
export function linesToAdd({ manager, packageFolder }: Site, hooks: readonly string[]): string | undefined {
  const prefix = packageFolder === '' ? '' : `--prefix ${JSON.stringify(packageFolder)} `;
  const run = (name: string): string => `npx ${prefix}--no toolkit hooks run ${name}`;
  const advice = (where: string, lines: string[], then: string): string =>
    [
      `This repository uses ${manager}. Add these lines to ${where}, then run \`${then}\`:`,
      ...lines.map((line) => `  ${line}`),
    ].join('\n');

  switch (manager) {
    case 'lefthook':
      return advice(
        'its config',
        hooks.flatMap((name) => [
          `${name}:`,
          '  commands:',
          '    toolkit:',
          `      run: ${run(name)}`,
          ...(name === 'pre-push' ? ['      use_stdin: true'] : []),
        ]),
        'lefthook install',
      );
    case 'pre-commit':
      return advice(
        '`repos` in .pre-commit-config.yaml',
        [
          '- repo: local',
          '  hooks:',
          ...hooks.map(
            (name) =>
              `    - { id: toolkit-${name}, name: toolkit, entry: ${run(name)}, language: system, stages: [${name}], always_run: true, pass_filenames: false }`,
          ),
        ],
        `pre-commit install ${hooks.map((name) => `-t ${name}`).join(' ')}`,
      );
    default:
      return undefined;
  }
}
