import { ToolkitError } from '../base/errors.ts';
import type { Given } from './settings.ts';

/**
 * Reviews what the runner's event brought. Gives the exit status: 0 passed, 1 the gate failed, 2
 * could not run.
 */
export async function runInCi(given: Given, cwd: string | undefined): Promise<number> {
  if (process.env.GITHUB_EVENT_NAME)
    return (await import('./github/main.ts')).runOnGitHub(given, cwd);
  if (process.env.GITLAB_CI) return (await import('./gitlab.ts')).runOnGitLab(given, cwd);
  throw new ToolkitError(
    'This is not a job of GitHub Actions or GitLab CI: their variables are not set.',
    'Elsewhere, run `toolkit check`.',
  );
}
