import { join } from 'node:path';
import { childOf, foldersUpFrom } from '../base/paths.ts';
import { readBytes, type Step } from './plan.ts';
import type { Site } from './site.ts';

export type PackageManager = 'npm' | 'pnpm' | 'yarn-classic' | 'yarn' | 'bun';

export interface Lockfile {
  manager: PackageManager;
  /** Both as paths of the repository. */
  folder: string;
  path: string;
}

const LOCKFILES: [name: string, manager: PackageManager][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['npm-shrinkwrap.json', 'npm'],
  ['package-lock.json', 'npm'],
];

/** Each brings the lockfile in line with package.json, and runs no package's scripts. */
const RELOCK: Record<PackageManager, string[]> = {
  npm: [
    'npm',
    'install',
    '--package-lock-only',
    '--ignore-scripts',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
  ],
  pnpm: ['pnpm', 'install', '--no-frozen-lockfile', '--ignore-scripts', '--prefer-offline'],
  'yarn-classic': ['yarn', 'install', '--ignore-scripts', '--prefer-offline'],
  yarn: ['yarn', 'install', '--mode=skip-build', '--no-immutable'],
  bun: ['bun', 'install', '--ignore-scripts'],
};

/** The lockfiles nearest to the package. A repository that has two has to keep both in step. */
export function findLockfiles({ root, packageFolder }: Site): Lockfile[] {
  for (const folder of foldersUpFrom(packageFolder)) {
    const found = LOCKFILES.flatMap(([name, manager]): Lockfile[] => {
      const path = childOf(folder, name);
      const text = readBytes(join(root, path));
      if (text === null) return [];
      const isClassic = manager === 'yarn' && !text.includes('__metadata:');
      return [{ manager: isClassic ? 'yarn-classic' : manager, folder, path }];
    });
    if (found.length > 0) return found;
  }
  return [];
}

export function relock({ root }: Site, { manager, folder }: Lockfile): Step {
  return { action: 'run', command: RELOCK[manager], folder: join(root, folder) };
}
