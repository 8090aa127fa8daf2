import { nameOf } from '../../base/paths.ts';
import { cargo } from './cargo.ts';
import { composer } from './composer.ts';
import type { Ecosystem, LockfileReader } from './ecosystem.ts';
import { go } from './go.ts';
import { maven } from './maven.ts';
import { npm } from './npm/definition.ts';
import { python } from './python.ts';

export const ECOSYSTEMS: Ecosystem[] = [
  npm,
  python,
  cargo,
  go,
  maven,
  composer,
  // The files of the rest are known by their names, and are not read.
  {
    manifests: {},
    packageFiles: ['build.gradle', 'build.gradle.kts'],
    settingsFiles: ['build.gradle', 'build.gradle.kts'],
  },
  { manifests: {}, packageFiles: [/\.csproj$/] },
  { manifests: {}, packageFiles: [/\.gemspec$/] },
];

export function ecosystemOfManifest(path: string): Ecosystem | undefined {
  return ECOSYSTEMS.find(({ manifests }) => Object.hasOwn(manifests, nameOf(path)));
}

/** Undefined for any other file, and for a lockfile that is not read. */
export function lockfileReader(path: string): LockfileReader | undefined {
  const name = nameOf(path);
  const owner = ECOSYSTEMS.find(({ lockfiles = {} }) => Object.hasOwn(lockfiles, name));
  return owner?.lockfiles?.[name] ?? undefined;
}
