import { recordOf, textOf } from '../../base/collections.ts';
import { loadToml } from '../../base/formats.ts';
import {
  type Declared,
  dependenciesIn,
  type Ecosystem,
  nameAndDescription,
  tableAt,
  textsIn,
} from './ecosystem.ts';

/**
 * The name by which other crates import this one's library. Undefined for a manifest that is not
 * valid.
 */
export function crateName(text: string): string | undefined {
  const { parse, TomlError } = loadToml();
  try {
    const data = parse(text);
    return (textOf(tableAt(data, 'lib').name) ?? textOf(tableAt(data, 'package').name))?.replaceAll(
      '-',
      '_',
    );
  } catch (error) {
    if (error instanceof TomlError) return undefined;
    throw error;
  }
}

function readCargoToml(text: string): Declared {
  const data = loadToml().parse(text);
  const bins = [data.bin ?? []].flat().map(recordOf);
  return {
    ...nameAndDescription(tableAt(data, 'package')),
    isPrivate: tableAt(data, 'package').publish === false,
    dependencies: [
      ...dependenciesIn(data.dependencies, false),
      ...dependenciesIn(data['dev-dependencies'], true),
    ],
    commands: { build: 'cargo build', test: 'cargo test' },
    bins: textsIn(Object.fromEntries(bins.map(({ name, path = 'src/main.rs' }) => [name, path]))),
  };
}

export const cargo: Ecosystem = {
  manifests: { 'Cargo.toml': readCargoToml },
  packageFiles: ['Cargo.toml'],
  settingsFiles: ['Cargo.toml'],
  findLibrary: (_, files) => files.at('src/lib.rs'),
};
