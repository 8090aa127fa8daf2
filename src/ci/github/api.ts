import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import { recordOf, textOf } from '../../base/collections.ts';
import type { Run } from './event.ts';
import { fetchThroughProxy } from './proxy.ts';

export interface GitHub {
  octokit: Octokit;
  target: { owner: string; repo: string };
  /** Whether a comment is ours. Anyone can paste a marker, so the author has to match too. */
  isOurs(comment: { user: { login: string } | null }): boolean;
}

const TIMEOUT_MS = 30_000;
const ATTEMPTS = 4;
/** A job should not sit out an hourly limit for the sake of a comment. */
const LONGEST_WAIT_SECONDS = 120;
const SECONDS_BETWEEN_WRITES = 1;
const SILENT = { debug() {}, info() {}, warn() {}, error() {} };

export function statusOf(error: unknown): number {
  return Number(recordOf(error).status ?? 500);
}

/** How long GitHub asks us to wait, or undefined where the refusal is not about the rate. */
function rateLimitSeconds(error: unknown): number | undefined {
  const status = statusOf(error);
  const headers = recordOf(recordOf(recordOf(error).response).headers);
  if (status !== 403 && status !== 429) return undefined;
  if (headers['retry-after'] !== undefined) return Number(headers['retry-after']) || 1;
  if (headers['x-ratelimit-remaining'] === '0')
    return Math.max(1, Number(headers['x-ratelimit-reset']) - Date.now() / 1000);
  return status === 429 || /rate limit/i.test(String(error)) ? 60 : undefined;
}

export async function connect(
  { apiUrl, graphqlUrl, owner, repo }: Run,
  token: string,
): Promise<GitHub> {
  const send = await fetchThroughProxy();
  const timed: typeof fetch = (url, options) =>
    send(url, { ...options, signal: AbortSignal.timeout(TIMEOUT_MS) });
  const octokit = new Octokit({
    auth: token,
    baseUrl: apiUrl,
    userAgent: 'freshness-toolkit',
    request: { fetch: timed },
    log: SILENT,
  });
  let nextWrite = 0;

  // Octokit's retry plugin also repeats a POST that may have landed, and its throttling misses a
  // plain 429.
  octokit.hook.wrap('request', async (request, options) => {
    const isWrite = options.method !== 'GET' && options.url !== graphqlUrl;
    for (let attempt = 1; ; attempt++) {
      if (isWrite) await sleep(Math.max(0, nextWrite - Date.now()));
      try {
        return await request(options);
      } catch (error) {
        const mayRepeat = statusOf(error) >= 500 && (options.method !== 'POST' || !isWrite);
        const seconds = rateLimitSeconds(error) ?? (mayRepeat ? attempt : undefined);
        if (seconds === undefined || !(seconds <= LONGEST_WAIT_SECONDS) || attempt === ATTEMPTS)
          throw error;
        await sleep(seconds * 1000);
      } finally {
        if (isWrite) nextWrite = Date.now() + SECONDS_BETWEEN_WRITES * 1000;
      }
    }
  });

  // Only GraphQL tells the token of a workflow or an app who it is.
  const login = await octokit
    .request({ method: 'POST', url: graphqlUrl, query: '{ viewer { login } }' })
    .then(
      ({ data }) => textOf(recordOf(recordOf(recordOf(data).data).viewer).login),
      () => undefined,
    );
  const plain = (name: string): string => name.replace(/\[bot\]$/, '');
  const own = login ?? 'github-actions[bot]';
  return {
    octokit,
    target: { owner, repo },
    isOurs: ({ user }) => user?.login === own || user?.login === `${plain(own)}[bot]`,
  };
}

/**
 * A POST that ends in a server error or a dropped connection may have landed, so `hasLanded` is
 * asked before the next.
 */
export async function postOnce(
  post: () => Promise<unknown>,
  hasLanded: () => Promise<boolean>,
): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await post();
      return;
    } catch (error) {
      if (statusOf(error) < 500) throw error;
      await sleep(attempt * 1000);
      if (await hasLanded()) return;
      if (attempt === ATTEMPTS - 1) throw error;
    }
  }
}

export async function unlessGone(request: Promise<unknown>): Promise<boolean> {
  try {
    await request;
    return true;
  } catch (error) {
    if (statusOf(error) === 404) return false;
    throw error;
  }
}
