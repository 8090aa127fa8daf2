import { isDeepStrictEqual } from 'node:util';
import { compareText, recordOf, stringsIn } from '../base/collections.ts';
import { childOf } from '../base/paths.ts';
import { someOf } from '../base/wording.ts';
import { SECTIONS, type Section } from './format.ts';
import type { StoredStructure } from './stored.ts';
import type { BuiltStructure } from './structure.ts';

export interface Drift {
  section: Section;
  /** The block's name in the index. */
  key: string;
  /** The source file, package.json or directory. */
  path: string;
  change: 'added' | 'removed' | 'changed';
  /** What differs, in words. */
  detail: string;
  /** The names that the tree has and the index lacks. */
  gained: string[];
}

const SINGULAR: Record<string, string> = {
  dependencies: 'dependency',
  devDependencies: 'dev dependency',
};
const NOUNS: Record<Section, string> = {
  packages: 'package',
  directories: 'directory',
  files: 'file',
};

export function pathOfBlock(section: Section, key: string): string {
  return section === 'packages' ? childOf(key === '.' ? '' : key, 'package.json') : key;
}

export function blockIn(structure: StoredStructure, section: Section, key: string): unknown {
  return Object.hasOwn(structure[section], key) ? structure[section][key] : undefined;
}

export function sameBlock(one: unknown, other: unknown): boolean {
  // The second test is the slower, and is for keys that a formatter has sorted.
  return JSON.stringify(one) === JSON.stringify(other) || isDeepStrictEqual(one, other);
}

/** Blocks are compared as data, so neither line ends nor a formatter can make an index stale. */
export function findDrift(
  stored: StoredStructure,
  { structure, unread }: BuiltStructure,
): { drift: Drift[]; entries: number } {
  const unknown = new Set(unread);
  const drift: Drift[] = [];
  let entries = 0;
  for (const section of SECTIONS) {
    for (const key of new Set([
      ...Object.keys(structure[section]),
      ...Object.keys(stored[section]),
    ])) {
      const path = pathOfBlock(section, key);
      if (unknown.has(path)) continue;
      entries += 1;
      const was = blockIn(stored, section, key);
      const is = blockIn(structure, section, key);
      if (!sameBlock(was, is))
        drift.push({ section, key, path, ...difference(NOUNS[section], was, is) });
    }
  }
  // A directory drifts only along with its files, which say more.
  const rank = ({ section }: Drift): number => Number(section === 'directories');
  return { drift: drift.sort((a, b) => rank(a) - rank(b) || compareText(a.path, b.path)), entries };
}

function difference(
  noun: string,
  was: unknown,
  is: unknown,
): Pick<Drift, 'change' | 'detail' | 'gained'> {
  if (was === undefined) return { change: 'added', detail: `new ${noun}`, gained: [] };
  if (is === undefined) return { change: 'removed', detail: `${noun} is gone`, gained: [] };
  const gained: string[] = [];
  const details = Object.entries(recordOf(is)).flatMap(([field, value]) => {
    const before = new Set(stringsIn(recordOf(was)[field]));
    const after = new Set(stringsIn(value));
    const added = [...after].filter((name) => !before.has(name));
    const removed = [...before].filter((name) => !after.has(name));
    for (const name of added) gained.push(name);
    const label = SINGULAR[field] ?? field.replace(/s$/, '');
    return [
      added.length > 0 && `new ${label} ${someOf(added, 3)}`,
      removed.length > 0 && `lost ${label} ${someOf(removed, 3)}`,
    ];
  });
  return {
    change: 'changed',
    detail: details.filter(Boolean).join('; ') || 'its block was edited',
    gained,
  };
}
