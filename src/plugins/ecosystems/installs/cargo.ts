import { recordOf } from '../../../base/collections.ts';
import { loadToml } from '../../../base/formats.ts';
import { tableAt } from '../ecosystem.ts';
import type { Install, InstallRules, Installs } from './installs.ts';
import { packagesInTomlLock } from './toml-lock.ts';

const DEPENDENCY_TABLES = ['dependencies', 'dev-dependencies', 'build-dependencies'];

function readManifest(text: string): Installs {
  const data = loadToml().parse(text);
  const holders = [data, data.workspace, ...Object.values(tableAt(data, 'target'))];
  const packages = holders
    .flatMap((holder) => DEPENDENCY_TABLES.flatMap((key) => Object.entries(tableAt(holder, key))))
    .filter(([, value]) => recordOf(value).path === undefined)
    .map(([name, value]): Install => ({ name, version: JSON.stringify(value), role: 'runtime' }));
  const { features, profile, patch, lib } = data;
  return { packages, settings: [features, profile, patch, lib, tableAt(data, 'package').edition] };
}

export const cargoInstalls: InstallRules = {
  read: (fileName, text) =>
    fileName === 'Cargo.lock' ? { packages: packagesInTomlLock(text) } : readManifest(text),
  imports: (specifier, name) => specifier.split('::')[0] === name.replaceAll('-', '_'),
};
