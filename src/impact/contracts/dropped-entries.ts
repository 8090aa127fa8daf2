import { type PathConditions, resolveExports } from 'resolve-pkg-maps';
import { childOf, folderOf } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import { loadPackages } from '../../code/packages.ts';
import type { Manifest } from '../../plugins/ecosystems/npm/packages.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Contract } from './contract.ts';
import { promisedSubpaths } from './manifest-surface.ts';

/** The conditions that each kind of user sets, by the one that tells it from the others. */
const USERS = {
  import: ['import', 'node', 'module-sync'],
  require: ['require', 'node', 'module-sync'],
  browser: ['import', 'browser', 'module'],
};
type Condition = keyof typeof USERS;
const CONDITIONS = Object.keys(USERS) as Condition[];

/** What the `exports` of a published package.json served, and no longer do. */
export async function droppedEntries(change: Change, path: string): Promise<Contract[]> {
  const base = await change.base();
  const [before, after] = await Promise.all([loadPackages(base), loadPackages(change.head)]);
  const old = before.at(folderOf(path));
  const now = after.at(folderOf(path));
  if (!old?.name || !old.standsAlone || old.manifest.private === true || !isProduct(path))
    return [];
  // Without `exports` every file is offered, and a broken manifest shows nothing.
  if (now?.name !== old.name || !now.manifest.exports) return [];

  const rows: Contract[] = [];
  const lostByMain = lostConditions(old.manifest, now.manifest, '.');
  for (const subpath of promisedSubpaths(old.manifest)) {
    const lost = lostConditions(old.manifest, now.manifest, subpath);
    if (lost.length === 0) continue;
    const name = old.name + subpath.slice(1);
    const row: Contract = { path, name, change: 'removed', isPublic: true, users: [] };
    if (CONDITIONS.some((condition) => targetOf(now.manifest, subpath, condition))) {
      // Where the main entry has lost a condition, its row stands for all.
      const own = lost.filter((condition) => subpath === '.' || !lostByMain.includes(condition));
      rows.push(...own.map((detail): Contract => ({ ...row, cause: 'condition', detail })));
      continue;
    }
    // A deleted file has a row of its own.
    const importer = childOf(old.folder, 'index.js');
    const entry = (await loadResolver(base)).resolve(importer, { specifier: name });
    const isDeleted = (await change.files()).some(
      (file) => entry.outcome === 'found' && file.path === entry.file && file.status === 'deleted',
    );
    if (!isDeleted) rows.push(row);
  }
  return rows;
}

function lostConditions(old: Manifest, now: Manifest, subpath: string): Condition[] {
  const lost = CONDITIONS.filter((condition) => {
    const was = targetOf(old, subpath, condition);
    const is = targetOf(now, subpath, condition);
    if (was === undefined || is === undefined) return was !== undefined;
    // A `default` that is an ES module is no stand-in for a build that `require` had to itself.
    const hadOwnBuild = condition === 'require' && was !== targetOf(old, subpath, 'import');
    return hadOwnBuild && is === targetOf(now, subpath, 'import') && isEsModule(is, now);
  });
  // Bundlers import too, so that is one loss.
  return lost.filter((condition) => condition !== 'browser' || !lost.includes('import'));
}

function targetOf({ exports }: Manifest, subpath: string, user: Condition): string | undefined {
  const request = subpath.slice('./'.length).replace('*', 'any');
  try {
    return resolveExports(exports as PathConditions, request, USERS[user])[0];
  } catch {
    // The map has no such entry, blocks it, or is malformed.
    return undefined;
  }
}

function isEsModule(target: string, { type }: Manifest): boolean {
  return target.endsWith('.mjs') || (target.endsWith('.js') && type === 'module');
}
