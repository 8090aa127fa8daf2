import { nameOf } from '../../base/paths.ts';
import { bundler } from './bundler.ts';
import { cargo } from './cargo.ts';
import { composer } from './composer.ts';
import type { Ecosystem, Installer, LockfileReader } from './ecosystem.ts';
import { go } from './go.ts';
import { maven } from './maven.ts';
import { msbuild } from './msbuild.ts';
import { npm } from './npm/definition.ts';
import { python } from './python.ts';

export const ECOSYSTEMS: Ecosystem[] = [
  npm,
  python,
  cargo,
  go,
  maven,
  composer,
  msbuild,
  bundler,
  // Gradle's files are known by their names, and are not read.
  {
    manifests: {},
    packageFiles: ['build.gradle', 'build.gradle.kts'],
    installer: {
      files: /^(build\.gradle(\.kts)?|gradle\.lockfile|libs\.versions\.toml)$/,
      languages: ['Java'],
    },
  },
];

export function ecosystemOfManifest(path: string): Ecosystem | undefined {
  return ECOSYSTEMS.find(({ manifests }) => Object.hasOwn(manifests, manifestKind(path)));
}

/** Its name, or a pattern for one that is named after its project. */
export function manifestKind(path: string): string {
  return path.endsWith('.csproj') ? '*.csproj' : nameOf(path);
}

/** Undefined for any other file, and for a lockfile that is not read. */
export function lockfileReader(path: string): LockfileReader | undefined {
  const name = nameOf(path);
  const owner = ECOSYSTEMS.find(({ lockfiles = {} }) => Object.hasOwn(lockfiles, name));
  return owner?.lockfiles?.[name] ?? undefined;
}

/** A file such as `requirements/dev.txt` counts as one in the folder above. */
export function asInstallFile(path: string): string {
  return path
    .replace(/(^|\/)requirements\/([^/]+)$/, '$1requirements-$2')
    .replace(/(^|\/)gradle\/(libs\.versions\.toml)$/, '$1$2');
}

export function installerOf(path: string): Installer | undefined {
  const name = nameOf(asInstallFile(path));
  return ECOSYSTEMS.find(({ installer }) => installer?.files.test(name))?.installer;
}
