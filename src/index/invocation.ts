import { LAUNCHER, PACKAGE_NAME } from '../base/own-files.ts';
import { loadPackages } from '../code/packages.ts';
import { readFile } from '../git/snapshot.ts';
import { declaredDependency } from '../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../project/project.ts';

/** Without `--no`, npx would download a stranger's package wherever ours is absent. */
export const THROUGH_NPX = 'npx --no toolkit';
export const THROUGH_LAUNCHER = `sh ${LAUNCHER}`;
const THROUGH_YARN = 'yarn toolkit';

/** How a member of this team starts the toolkit from the repository's root. */
export async function invocationOf(
  project: Project,
  hasLauncher = project.snapshot.entries.has(LAUNCHER),
): Promise<string> {
  const root = (await loadPackages(project)).at('');
  if (root && declaredDependency(root, PACKAGE_NAME) !== undefined)
    return (await usesPlugAndPlay(project)) ? THROUGH_YARN : THROUGH_NPX;
  return hasLauncher ? THROUGH_LAUNCHER : THROUGH_NPX;
}

/** It is the default from Yarn 2 on, whose lockfile is the first to have this key. */
async function usesPlugAndPlay({ snapshot }: Project): Promise<boolean> {
  if (!(await readFile(snapshot, 'yarn.lock'))?.includes('__metadata:')) return false;
  const settings = (await readFile(snapshot, '.yarnrc.yml'))?.toString() ?? '';
  const { parseDocument } = await import('yaml');
  return (parseDocument(settings).get('nodeLinker') ?? 'pnp') === 'pnp';
}
