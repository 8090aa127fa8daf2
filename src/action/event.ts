import { readFileSync } from 'node:fs';
import { recordOf, textOf } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';

export interface PullRequest {
  number: number;
  head: string;
  baseRef: string;
  baseSha: string | undefined;
}

/** What the runner says about this run. */
export interface Run {
  event: string;
  sha: string;
  ref: string;
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string;
  owner: string;
  repo: string;
  defaultBranch: string | undefined;
  pullRequest: PullRequest | undefined;
  /** The commit that a push or a merge group builds on. */
  before: string | undefined;
}

function commitId(value: unknown): string | undefined {
  const text = textOf(value) ?? '';
  return /^[0-9a-f]{40,64}$/.test(text) && /[^0]/.test(text) ? text : undefined;
}

export function readRun(): Run {
  const {
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH,
    GITHUB_SHA,
    GITHUB_REF = '',
    GITHUB_REPOSITORY = '',
  } = process.env;
  const {
    GITHUB_SERVER_URL = 'https://github.com',
    GITHUB_API_URL = 'https://api.github.com',
    GITHUB_GRAPHQL_URL,
  } = process.env;
  const [owner, repo] = GITHUB_REPOSITORY.split('/');
  const sha = commitId(GITHUB_SHA);
  if (!event || !GITHUB_EVENT_PATH || !sha || !owner || !repo) {
    throw new ToolkitError(
      'This is not a run of GitHub Actions: its variables are not set.',
      'Elsewhere, run `npx toolkit check`.',
    );
  }
  const payload = recordOf(JSON.parse(readFileSync(GITHUB_EVENT_PATH, 'utf8')));
  const pull = recordOf(payload.pull_request);
  const [head, base] = [commitId(recordOf(pull.head).sha), recordOf(pull.base)];
  return {
    event,
    sha,
    ref: GITHUB_REF,
    serverUrl: GITHUB_SERVER_URL.replace(/\/$/, ''),
    apiUrl: GITHUB_API_URL.replace(/\/$/, ''),
    graphqlUrl: GITHUB_GRAPHQL_URL ?? `${GITHUB_API_URL.replace(/(\/v3)?\/?$/, '')}/graphql`,
    owner,
    repo,
    defaultBranch: textOf(recordOf(payload.repository).default_branch),
    pullRequest: head
      ? {
          number: Number(pull.number ?? payload.number),
          head,
          baseRef: textOf(base.ref) ?? '',
          baseSha: commitId(base.sha),
        }
      : undefined,
    before: commitId(recordOf(payload.merge_group).base_sha ?? payload.before),
  };
}
