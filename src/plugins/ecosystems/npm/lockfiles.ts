import type * as yarnClassic from '@yarnpkg/lockfile';
import { recordOf, sortedUnique, stringsIn, textOf } from '../../../base/collections.ts';
import { loadJsonc, loadYaml } from '../../../base/formats.ts';
import { loadOnNeed } from '../../../base/load.ts';
import { type Locked, tableAt } from '../ecosystem.ts';
import type { Install } from '../installs/installs.ts';

const MODULES = 'node_modules/';

/** `version` is given where the details lack it. */
type Entry = [name: string, details: unknown, version?: string];

const NEEDS = ['dependencies', 'optionalDependencies', 'peerDependencies', 'requires'];

function installOf([name, details, key]: Entry): Install {
  const { version, resolved, resolution, link } = recordOf(details);
  // An address with a commit tells more than the version does.
  const commit = /#\w{40}$/.exec(String(resolved ?? resolution))?.[0] ?? '';
  return {
    name,
    version: link ? '' : `${key ?? version}${commit}`,
    needs: NEEDS.flatMap((field) => Object.keys(tableAt(details, field))),
  };
}

function lockedOf(entries: Entry[], licences: Locked['licences'] = []): Locked {
  return {
    names: sortedUnique(entries.map(([name]) => name)),
    peers: sortedUnique(
      entries.flatMap(([, details]) => Object.keys(tableAt(details, 'peerDependencies'))),
    ),
    programs: entries.flatMap(([name, details]): [string, string[]][] => {
      const { bin, hasBin } = recordOf(details);
      return bin || hasBin ? [[name, Object.keys(recordOf(bin))]] : [];
    }),
    licences,
    installs: entries.filter(([name]) => name !== '').map(installOf),
  };
}

/** Of `name@version` or `@scope/name@version`, and of pnpm's older `/name/version`. */
function nameIn(key: string): string {
  const parts = key.split('/').filter(Boolean);
  const scope = parts[0]?.startsWith('@') ? `${parts.shift()}/` : '';
  return scope + (parts[0] ?? '').split('@')[0];
}

function entriesByKey(table: unknown): Entry[] {
  return Object.entries(recordOf(table)).map(([key, details]) => [nameIn(key), details]);
}

/** Checking that keys are unique takes time that grows with the square of their number. */
function yamlDocuments(text: string): unknown[] {
  return loadYaml()
    .parseAllDocuments(text, { uniqueKeys: false, schema: 'failsafe', logLevel: 'silent' })
    .map((document) => {
      if (document.errors[0]) throw document.errors[0];
      return document.toJS();
    });
}

export function readPackageLock(text: string): Locked {
  const data = recordOf(loadJsonc().parse(text));
  // The first format nests each package in the one that needs it.
  if (!data.packages) return lockedOf(nestedEntries(data));
  const places = Object.entries(recordOf(data.packages));
  const entries = places.map(([place, details]): Entry => {
    const start = place.lastIndexOf(MODULES);
    return [start === -1 ? '' : place.slice(start + MODULES.length), details];
  });
  const licences = places.flatMap(([place, details]): Locked['licences'] => {
    const [licence] = stringsIn(recordOf(details).license);
    return licence ? [[place, licence]] : [];
  });
  return lockedOf(entries, licences);
}

function nestedEntries(parent: unknown): Entry[] {
  return Object.entries(tableAt(parent, 'dependencies')).flatMap((entry): Entry[] => [
    entry,
    ...nestedEntries(entry[1]),
  ]);
}

/** A document about pnpm itself may come before the project's. */
export function readPnpmLock(text: string): Locked {
  const data = yamlDocuments(text).at(-1);
  // From version 9 on, what a package uses stands apart from the package.
  const entries = ['packages', 'snapshots'].flatMap((table) =>
    Object.entries(tableAt(data, table)),
  );
  return lockedOf(entries.map(([key, details]) => [nameIn(key), details, key]));
}

/** From Yarn 2 on it is YAML. */
export function readYarnLock(text: string): Locked {
  if (!text.includes('__metadata:'))
    return lockedOf(
      entriesByKey(loadOnNeed<typeof yarnClassic>('@yarnpkg/lockfile').parse(text).object),
    );
  const { __metadata: _, ...packages } = recordOf(yamlDocuments(text)[0]);
  // One key can list several requests for the package, each under its own alias.
  const entries = Object.entries(packages).flatMap(([key, details]) =>
    key.split(', ').map((request): Entry => [nameIn(request), details]),
  );
  return lockedOf(entries);
}

/** Each package is a list: `name@version` first, and its details in the only object. */
export function readBunLock(text: string): Locked {
  const packages = Object.values(tableAt(loadJsonc().parse(text), 'packages')).filter(
    Array.isArray,
  );
  return lockedOf(
    packages.map((parts) => [
      nameIn(textOf(parts[0]) ?? ''),
      parts.find((part) => typeof part === 'object'),
      textOf(parts[0]) ?? '',
    ]),
  );
}
