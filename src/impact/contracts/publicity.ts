import { recordOf } from '../../base/collections.ts';
import { pathWithin } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import type { Links } from '../../code/links.ts';
import { loadPackages } from '../../code/packages.ts';
import { readTexts } from '../../code/texts.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import { ANY } from '../../plugins/languages/shapes.ts';
import { hasValue, type Suspect } from './changed-exports.ts';
import type { Contract } from './contract.ts';
import type { Declarations, Export, Sides } from './declarations.ts';
import { expand } from './declarations.ts';
import { publicHeirOf } from './heirs.ts';
import { allMembers } from './inheritance.ts';
import { publicNameFinder } from './published.ts';
import { undocumentedTest } from './undocumented.ts';

/** Which breaks reach the users of published packages. */
export interface Publicity {
  of(suspect: Suspect): Promise<Pick<Contract, 'isPublic' | 'isUndocumented' | 'through'>>;
  /** What a file that went gave to another entry point shows in the rows of that one. */
  isEntry(path: string): Promise<boolean>;
}

/** `paths` are the changed files, as the base had them. */
export async function openPublicity(
  change: Change,
  { before, after }: Sides,
  links: Links,
  paths: readonly string[],
): Promise<Publicity> {
  const publicNamesOf = await publicNameFinder(await change.base(), before, paths);
  const isUndocumented = undocumentedTest(await change.base(), before);
  const isLost = ({ path, symbol }: Export): boolean => {
    const { names, isOpen } = after.offerOf(path);
    return !names.has(symbol) && !(isOpen && change.head.snapshot.entries.has(path));
  };
  // Python can serve a name from a table of lazy or deprecated ones, which has it as a string.
  const mayBeInTable = async ({ path, symbol }: Export): Promise<boolean> => {
    if (!path.endsWith('.py')) return false;
    const text = (await readTexts(change.head, [path])).get(path) ?? '';
    return text.includes(`"${symbol}"`) || text.includes(`'${symbol}'`);
  };
  const isStub = (offered: Export): boolean => {
    const now = after.exported(offered);
    return now !== undefined && !hasValue(now);
  };
  const isPublic = async ({ offered, target, row }: Suspect): Promise<boolean> => {
    const names = await publicNamesOf(offered);
    if (row.cause === 'no-value') return names.some(isStub);
    if (target) return names.length > 0;
    // A name that went from one file is still there for the public if the entry point has it.
    return (await Promise.all(names.filter(isLost).map(mayBeInTable))).includes(false);
  };
  return {
    async of(suspect) {
      if (!suspect.isInternal && (await isPublic(suspect)))
        return (await isUndocumented(suspect, await publicNamesOf(suspect.offered)))
          ? { isPublic: true, isUndocumented: true }
          : { isPublic: true };
      if (!suspect.isInheritable || !suspect.isCertain) return {};
      const through = await publicHeirOf(suspect, before, links, publicNamesOf);
      if (through === undefined || (await stillHas(through.heir, suspect, after))) return {};
      return { isPublic: true, through: through.name };
    },
    isEntry: async (path) =>
      (await publicNamesOf({ path, symbol: '*' })).some((name) => name.path === path) &&
      !(await hasSuccessor(change, path)) &&
      !(await keepsSubpath(change, path)),
  };
}

/** A member may only have moved from one base of a public type to another. */
async function stillHas(
  heir: Export,
  { row, target }: Suspect,
  side: Declarations,
): Promise<boolean> {
  if (row.after !== undefined || target?.member === undefined) return false;
  let has: boolean;
  do {
    const shape = expand(side.exported(heir)?.shape ?? ANY);
    has = shape.kind === 'object' && allMembers(shape).byKey.has(target.member);
  } while (await side.readMissing());
  return has;
}

/** Whether `exports` led to this file under a subpath that it still has. */
async function keepsSubpath(change: Change, path: string): Promise<boolean> {
  const [before, after] = await Promise.all([
    change.base().then(loadPackages),
    loadPackages(change.head),
  ]);
  const owner = before.ownerOf(path);
  if (!owner) return false;
  const written = JSON.stringify(`./${pathWithin(owner.folder, path)}`);
  const now = recordOf(after.at(owner.folder)?.manifest.exports);
  const leadsThere = (target: unknown): boolean => JSON.stringify(target).includes(written);
  return Object.entries(recordOf(owner.manifest.exports)).some(
    ([subpath, target]) => leadsThere(target) && Boolean(now[subpath]) && !leadsThere(now[subpath]),
  );
}

/** Whether this was the main file of a package that now has another. */
async function hasSuccessor(change: Change, path: string): Promise<boolean> {
  const [before, after] = await Promise.all([
    change.base().then(loadEntryPoints),
    loadEntryPoints(change.head),
  ]);
  const main = before.find((entry) => entry.kind === 'exports' && entry.path === path);
  return (
    main !== undefined && after.some(({ kind, name }) => kind === 'exports' && name === main.name)
  );
}
