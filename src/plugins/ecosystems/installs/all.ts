import { nameOf } from '../../../base/paths.ts';
import type { InstallRules } from './installs.ts';

/** The manifests and lockfiles of one ecosystem, which concern the code of its languages alone. */
export interface Installer {
  files: RegExp;
  /** As `FileType` names them. */
  languages: string[];
  /** Absent where the files are not read, so that any edit concerns all such code. */
  load?(): Promise<InstallRules>;
}

const INSTALLERS: Installer[] = [
  {
    files:
      /^(package(-lock)?\.json|npm-shrinkwrap\.json|pnpm-(lock|workspace)\.yaml|yarn\.lock|bun\.lockb?|deno\.lock)$/,
    languages: ['JavaScript', 'TypeScript', 'Vue', 'Svelte', 'Astro'],
    load: async () => (await import('./npm.ts')).npmInstalls,
  },
  {
    files:
      /^(pyproject\.toml|setup\.cfg|pytest\.ini|Pipfile(\.lock)?|(uv|poetry|pdm)\.lock|[\w.-]*(requirements|constraints)[\w.-]*\.(txt|in))$/,
    languages: ['Python'],
    load: async () => (await import('./python.ts')).pythonInstalls,
  },
  {
    files: /^Cargo\.(toml|lock)$/,
    languages: ['Rust'],
    load: async () => (await import('./cargo.ts')).cargoInstalls,
  },
  {
    files: /^go\.(mod|sum)$/,
    languages: ['Go'],
    load: async () => (await import('./go.ts')).goInstalls,
  },
  { files: /^(pom\.xml|build\.gradle(\.kts)?|gradle\.lockfile)$/, languages: ['Java'] },
  { files: /^composer\.(json|lock)$/, languages: ['PHP'] },
  { files: /^Gemfile(\.lock)?$|\.gemspec$/, languages: ['Ruby'] },
  { files: /\.csproj$|^Directory\.\w+\.props$|^packages\.lock\.json$/, languages: ['C#'] },
];

/** `requirements/dev.txt` counts as `requirements-dev.txt` in the folder above. */
export function asInstallFile(path: string): string {
  return path.replace(/(^|\/)requirements\/([^/]+)$/, '$1requirements-$2');
}

export function installerOf(path: string): Installer | undefined {
  return INSTALLERS.find(({ files }) => files.test(nameOf(asInstallFile(path))));
}
