import { recordOf, stringsIn } from '../base/collections.ts';
import { LAUNCHER } from '../base/own-files.ts';
import { template } from '../base/templates.ts';
import { THROUGH_LAUNCHER } from '../index/invocation.ts';
import { safeLocation } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
import { editUserFile, readUserFile } from './files/user-file.ts';
import { withYamlItem, yamlData } from './files/yaml.ts';
import { exists, type Plan, readBytes, write } from './plan.ts';
import type { Site } from './site.ts';

export const WORKFLOW = '.github/workflows/toolkit.yml';
const GITLAB_PIPELINE = '.gitlab-ci.yml';
const GITLAB_JOB = '.toolkit/gitlab-ci.yml';
const GITLAB_RULES = `  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
`;
const OTHER_HOSTS = ['bitbucket', 'dev.azure.com', 'codeberg'];

/** Written once. After that it is the user's. */
export async function planWorkflow(
  { snapshot }: Project,
  { root, git }: Site,
  branch: string,
): Promise<Plan> {
  const host = hostOf((await git.readConfig('remote.origin.url'))?.value ?? '');
  // A GitLab of the team's own can have any name.
  const isOnGitLab =
    host.includes('gitlab') || (!host.includes('github') && snapshot.entries.has(GITLAB_PIPELINE));
  if (isOnGitLab) return planGitLabJob(root);
  const otherHost = OTHER_HOSTS.find((name) => host.includes(name));
  if (otherHost) {
    const note = `No GitHub workflow was written, since origin is on ${otherHost}. Run \`${THROUGH_LAUNCHER} check\` in your CI.`;
    return { steps: [], notes: [note] };
  }

  const file = safeLocation(root, WORKFLOW);
  if (!exists(file)) {
    return {
      steps: write(file, Buffer.from(template('workflow.yml', { BRANCH: JSON.stringify(branch) }))),
      notes: [],
    };
  }
  const text = readBytes(file) ?? '';
  const postsNoReview = text.includes('toolkit check --format github') && !text.includes(LAUNCHER);
  const note = `${WORKFLOW} posts no review, and does not see what a push adds. Delete it and run \`init\` again for one that does.`;
  return { steps: [], notes: postsNoReview ? [note] : [] };
}

/** Of a URL, or of git's short form `user@host:path`. */
function hostOf(origin: string): string {
  if (origin.includes('://')) return URL.canParse(origin) ? new URL(origin).hostname : '';
  return origin.includes(':') ? origin.slice(0, origin.indexOf(':')) : '';
}

function planGitLabJob(root: string): Plan {
  const { text } = readUserFile(root, GITLAB_PIPELINE);
  const stages = stringsIn(yamlData(text)?.stages).filter((name) => !name.startsWith('.'));
  const stage = stages.includes('test') ? 'test' : (stages[0] ?? 'test');
  const needsRules =
    /merge_request|CI_MERGE_REQUEST/.test(text) &&
    recordOf(yamlData(text)?.workflow).rules === undefined;
  const definition =
    template('gitlab-ci.yml', { STAGE: JSON.stringify(stage) }) + (needsRules ? GITLAB_RULES : '');
  const job = safeLocation(root, GITLAB_JOB);
  const steps = exists(job) ? [] : write(job, Buffer.from(definition));
  if (text.includes(GITLAB_JOB)) return { steps, notes: [] };

  const edited = withYamlItem(text, 'include', [`- local: ${GITLAB_JOB}`]);
  if (edited === undefined)
    return { steps, notes: [`Add \`local: ${GITLAB_JOB}\` to \`include\` in ${GITLAB_PIPELINE}.`] };
  return { steps: [...steps, ...editUserFile(root, GITLAB_PIPELINE, () => edited)], notes: [] };
}
