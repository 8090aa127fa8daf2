import { readFileSync } from 'node:fs';
import { recordOf, textOf } from '../../base/collections.ts';
import { ToolkitError } from '../../base/errors.ts';
import { commitId, type Trigger } from '../trigger.ts';

/** What the runner says about this run. */
export interface Run extends Trigger {
  serverUrl: string;
  apiUrl: string;
  graphqlUrl: string;
  owner: string;
  repo: string;
  /** The branch that holds the change, if it is one of this repository and may be added to. */
  ownBranch: string | undefined;
}

const BRANCHES = 'refs/heads/';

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
      'Elsewhere, run `toolkit check`.',
    );
  }
  const payload = recordOf(JSON.parse(readFileSync(GITHUB_EVENT_PATH, 'utf8')));
  const pull = recordOf(payload.pull_request);
  const head = commitId(recordOf(pull.head).sha);
  const base = recordOf(pull.base);
  const defaultBranch = textOf(recordOf(payload.repository).default_branch);
  const branch =
    GITHUB_REF.startsWith(BRANCHES) && event !== 'merge_group'
      ? GITHUB_REF.slice(BRANCHES.length)
      : undefined;
  const isSideBranch = event === 'push' && branch !== undefined && branch !== defaultBranch;
  const isFromFork = recordOf(recordOf(pull.head).repo).full_name !== GITHUB_REPOSITORY;
  const pullBranch = isFromFork ? undefined : textOf(recordOf(pull.head).ref);
  return {
    event,
    sha,
    ref: GITHUB_REF,
    serverUrl: GITHUB_SERVER_URL.replace(/\/$/, ''),
    apiUrl: GITHUB_API_URL.replace(/\/$/, ''),
    graphqlUrl: GITHUB_GRAPHQL_URL ?? `${GITHUB_API_URL.replace(/(\/v3)?\/?$/, '')}/graphql`,
    owner,
    repo,
    ownBranch: head ? pullBranch : branch,
    targetBranch: isSideBranch ? defaultBranch : undefined,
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
