import { recordOf } from '../../../base/collections.ts';
import { loadJsonc } from '../../../base/formats.ts';
import { nameOf } from '../../../base/paths.ts';
import {
  commandsIn,
  type Declared,
  dependenciesIn,
  type Ecosystem,
  nameAndDescription,
  textsIn,
} from '../ecosystem.ts';
import { readBunLock, readPackageLock, readPnpmLock, readYarnLock } from './lockfiles.ts';

const RUNTIME_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies'];

function managerOf(has: (file: string) => boolean): string {
  if (has('pnpm-lock.yaml')) return 'pnpm';
  if (has('yarn.lock')) return 'yarn';
  return has('bun.lock') || has('bun.lockb') ? 'bun' : 'npm';
}

function readPackageJson(text: string, has: (file: string) => boolean): Declared {
  const data = recordOf(loadJsonc().parse(text));
  return {
    ...nameAndDescription(data),
    dependencies: [
      ...RUNTIME_FIELDS.flatMap((field) => dependenciesIn(data[field], false)),
      ...dependenciesIn(data.devDependencies, true),
    ],
    commands: commandsIn(data.scripts, `${managerOf(has)} run`),
    // A single program has the package's name, without the scope.
    bins:
      typeof data.bin === 'string' ? { [nameOf(String(data.name))]: data.bin } : textsIn(data.bin),
    isPrivate: data.private === true,
  };
}

export const npm: Ecosystem = {
  manifests: { 'package.json': readPackageJson },
  lockfiles: {
    'package-lock.json': readPackageLock,
    'npm-shrinkwrap.json': readPackageLock,
    'pnpm-lock.yaml': readPnpmLock,
    'yarn.lock': readYarnLock,
    'bun.lock': readBunLock,
    'bun.lockb': null,
  },
  installer: {
    files:
      /^(package(-lock)?\.json|npm-shrinkwrap\.json|pnpm-(lock|workspace)\.yaml|yarn\.lock|bun\.lockb?|deno\.lock)$/,
    languages: ['JavaScript', 'TypeScript', 'Vue', 'Svelte', 'Astro'],
    load: async () => (await import('../installs/npm.ts')).npmInstalls,
  },
  // A manifest often names built output, for which the resolver finds the source.
  findProgram: (target, files) => files.at(target) ?? files.importedBy('index.js', `./${target}`),
  findLibrary: (name, files) =>
    files.importedBy('index.js', name) ?? files.importedBy('index.js', '.'),
  sourceOfCommand: (job) => job,
};
