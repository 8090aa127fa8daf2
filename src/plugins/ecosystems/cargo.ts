import { groupBy, recordOf, textOf } from '../../base/collections.ts';
import { loadToml } from '../../base/formats.ts';
import {
  type Declared,
  type Dependency,
  dependenciesIn,
  type Ecosystem,
  nameAndDescription,
  tableAt,
  textsIn,
} from './ecosystem.ts';

export interface Crate {
  /** The name by which other crates import its library. */
  name: string | undefined;
  /** The library's first file, from the manifest's folder. */
  root: string;
  /** From the name under which it imports a package, to that package's own. */
  renamed: Map<string, string>;
}

const DEPENDENCY_TABLES = ['dependencies', 'build-dependencies', 'dev-dependencies'];

/** Each platform under `target` has the same tables as the manifest itself. */
function dependencyTables(data: unknown): { table: Record<string, unknown>; isDev: boolean }[] {
  return [data, ...Object.values(tableAt(data, 'target'))].flatMap((holder) =>
    DEPENDENCY_TABLES.map((key) => ({
      table: tableAt(holder, key),
      isDev: key === 'dev-dependencies',
    })),
  );
}

function asIdentifier(name: string): string {
  return name.replaceAll('-', '_');
}

/** Undefined for a manifest that is not valid. */
export function crateOf(text: string): Crate | undefined {
  const { parse, TomlError } = loadToml();
  try {
    const data = parse(text);
    const name = textOf(tableAt(data, 'lib').name) ?? textOf(tableAt(data, 'package').name);
    const renamed = dependencyTables(data)
      .flatMap(({ table }) => Object.entries(table))
      .flatMap(([alias, entry]): [string, string][] => {
        const original = textOf(recordOf(entry).package);
        return original ? [[asIdentifier(alias), asIdentifier(original)]] : [];
      });
    return {
      name: name && asIdentifier(name),
      root: textOf(tableAt(data, 'lib').path) ?? 'src/lib.rs',
      renamed: new Map(renamed),
    };
  } catch (error) {
    if (error instanceof TomlError) return undefined;
    throw error;
  }
}

/** One that several platforms or the build script need as well is listed once. */
function dependenciesOf(data: unknown): Dependency[] {
  const all = dependencyTables(data).flatMap(({ table, isDev }) => dependenciesIn(table, isDev));
  return [...groupBy(all, ({ name, isDev }) => `${name} ${isDev}`).values()].map(
    ([first]) => first,
  );
}

function readCargoToml(text: string): Declared {
  const data = loadToml().parse(text);
  const bins = [data.bin ?? []].flat().map(recordOf);
  return {
    ...nameAndDescription(tableAt(data, 'package')),
    isPrivate: tableAt(data, 'package').publish === false,
    dependencies: dependenciesOf(data),
    commands: { build: 'cargo build', test: 'cargo test' },
    bins: textsIn(Object.fromEntries(bins.map(({ name, path = 'src/main.rs' }) => [name, path]))),
  };
}

export const cargo: Ecosystem = {
  manifests: { 'Cargo.toml': readCargoToml },
  packageFiles: ['Cargo.toml'],
  installer: {
    files: /^Cargo\.(toml|lock)$/,
    languages: ['Rust'],
    load: async () => (await import('./installs/cargo.ts')).cargoInstalls,
  },
  findLibrary: (_, files) => files.at('src/lib.rs'),
};
