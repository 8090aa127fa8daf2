import { childOf, displayFolder, foldersUpFrom } from '../base/paths.ts';
import { safeLocation } from '../index/disk.ts';
import type { Project } from '../project/project.ts';
import { exists, type Plan, write } from './plan.ts';
import type { Site } from './site.ts';
import { template } from './templates.ts';

const WORKFLOW = '.github/workflows/toolkit.yml';

/** By lockfile. None of these ways to run the command can download anything. */
const PACKAGE_MANAGERS: [lockfile: string, install: string, run: string][] = [
  ['pnpm-lock.yaml', 'corepack enable && pnpm install --frozen-lockfile', 'pnpm exec toolkit'],
  ['.yarnrc.yml', 'corepack enable && yarn install --immutable', 'yarn run toolkit'],
  ['yarn.lock', 'yarn install --frozen-lockfile', 'yarn run toolkit'],
  ['bun.lock', 'npm install --global bun && bun install --frozen-lockfile', 'bun run toolkit'],
  ['bun.lockb', 'npm install --global bun && bun install --frozen-lockfile', 'bun run toolkit'],
  ['package-lock.json', 'npm ci', 'npx --no toolkit'],
];

/** Written once. After that it is the user's. */
export async function planWorkflow(
  { snapshot, config }: Project,
  { root, git, packageFolder }: Site,
  branch: string,
): Promise<Plan> {
  const origin = (await git.readConfig('remote.origin.url'))?.value ?? '';
  const otherHost = /gitlab|bitbucket|dev\.azure\.com|codeberg/.exec(
    origin.replace(/^(\w+:\/\/)?([^/@]*@)?([^/:]*).*/, '$3'),
  )?.[0];
  if (otherHost)
    return {
      steps: [],
      notes: [
        `No GitHub workflow was written, since origin is on ${otherHost}. Run \`npx --no toolkit check\` in your CI.`,
      ],
    };
  const file = safeLocation(root, WORKFLOW);
  if (exists(file)) return { steps: [], notes: [] };

  const [, install = 'npm install', run = 'npx --no toolkit'] =
    [...foldersUpFrom(packageFolder)].flatMap((folder) =>
      PACKAGE_MANAGERS.filter(([lockfile]) => snapshot.entries.has(childOf(folder, lockfile))),
    )[0] ?? [];
  const text = template('workflow.yml', {
    BRANCH: JSON.stringify(branch),
    FOLDER: JSON.stringify(displayFolder(packageFolder)),
    INSTALL: install,
    TOOLKIT: run,
  });
  // An index that is not tracked has no pin to propose.
  const withoutPinJob = (workflow: string): string =>
    workflow.replace(/\n {2}pin:\n[\s\S]*/, '').replace(/ {2}schedule:\n.*\n {2}workflow_dispatch:\n/, '');
  return { steps: write(file, Buffer.from(config.index.track ? text : withoutPinJob(text))), notes: [] };
}
