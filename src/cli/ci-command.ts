import { FAILING_RULES } from '../rules/all.ts';
import { command } from './command.ts';

/** It writes to the runner as it goes. */
const silent = async (): Promise<() => string> => () => '';

export const ciCommand = command({
  summary: 'Review the pull request or push of a GitHub or GitLab job',
  flags: {
    token: { value: 'TOKEN', help: 'Fetches and comments (default: $GITHUB_TOKEN)' },
    'working-directory': {
      value: 'DIR',
      help: 'Where the repository is checked out, from the workspace',
    },
    'fail-on': {
      value: 'RULES',
      help: `The rules that fail the job, or none (default: ${FAILING_RULES.join()}, unless the config's rules say otherwise)`,
    },
    comment: {
      value: 'WHEN',
      help: 'true (default) when there is something to say, always or false',
    },
    'inline-comments': {
      value: 'BOOL',
      help: 'Comment on the lines that cause findings (default: true)',
    },
    sarif: { value: 'FILE', help: 'Write all findings as SARIF; true chooses a file' },
    'history-depth': {
      value: 'COMMITS',
      help: 'How many a shallow checkout fetches (default: 1000)',
    },
    recording: {
      value: 'FILE',
      help: 'Pick tests with this recording (default: the local one, if there is one)',
    },
    'commit-index': {
      value: 'BOOL',
      help: 'Mend a stale index with a commit to its branch (default: false)',
    },
  },
  examples: [
    ['ci', 'what the generated workflow and the Action run'],
    ['ci --commit-index true', 'also mend the index after an edit on the web'],
  ],
  async run({ cwd }, input, shells) {
    const { runInCi } = await shells.ci();
    return { exitStatus: await runInCi((name) => input.text(name)?.trim() ?? '', cwd) };
  },
  formats: { text: silent, json: silent },
});
