import { append } from '../../../base/collections.ts';

/** A package as a manifest asks for it, or as a lockfile holds it. */
export interface Install {
  name: string;
  /** Whatever tells two installs of it apart: a version, a constraint or an address. */
  version: string;
  /** The packages that it uses. */
  needs?: string[];
  /** Absent where the file does not say that the project itself asks for it. */
  role?: 'runtime' | 'dev';
}

/** All that one manifest or lockfile can change about how code runs. */
export interface Installs {
  packages: Install[];
  /** The rest, which concerns all code in its folder. A name, a script or a linter is not here. */
  settings?: unknown;
}

export interface InstallRules {
  /** Throws where the text is not valid. Undefined for a file that is not read. */
  read(fileName: string, text: string): Installs | undefined;
  /** Absent where an import does not tell its package. */
  imports?(specifier: string, name: string): boolean;
  /** Matches the packages that compile or run the tests. */
  runsTests?: RegExp;
  /** Whether a package that is asked for and never imported is sure to run with no test. */
  isIdle?(install: Pick<Install, 'name' | 'role'>): boolean;
}

/** The packages whose version differs, and all that use one of them however indirectly. */
export function upgraded(before: readonly Install[], after: readonly Install[]): Set<string> {
  const keyOf = ({ name, version }: Install): string => `${name} ${version}`;
  const [was, is] = [new Set(before.map(keyOf)), new Set(after.map(keyOf))];
  const differing = [...before, ...after].filter(
    (install) => was.has(keyOf(install)) !== is.has(keyOf(install)),
  );
  const users = new Map<string, string[]>();
  for (const { name, needs = [] } of after) for (const need of needs) append(users, need, name);
  const names = new Set(differing.map(({ name }) => name));
  for (const name of names) for (const user of users.get(name) ?? []) names.add(user);
  return names;
}
