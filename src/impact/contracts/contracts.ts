import { groupBy, once } from '../../base/collections.ts';
import type { Change } from '../../change/change.ts';
import type { FileEdits, Version } from '../../change/edits.ts';
import type { Links } from '../../code/links.ts';
import {
  changedExports,
  mayPromiseOtherwise,
  type Sides,
  type Suspect,
} from './changed-exports.ts';
import type { Contract } from './contract.ts';
import { type Export, openDeclarations } from './declarations.ts';
import { makerFinder } from './makers.ts';
import { findUsers, usersAt } from './users.ts';

/** What `files` promised and no longer keep: exports that went or broke, and files that went. */
export async function findContracts(
  change: Change,
  files: readonly FileEdits[],
  links: Links,
): Promise<Contract[]> {
  const changed = new Set((await change.files()).map(({ path }) => path));
  const goneFiles = files.flatMap((file) => goneFile(file, links, changed));
  const reshaped = files.filter(mayPromiseOtherwise);
  if (goneFiles.length === 0 && reshaped.length === 0) return [];

  const base = await change.base();
  const befores = files.flatMap(({ before }) => before ?? []);
  const afters = files.flatMap(({ after }) => after ?? []);
  const sides: Sides = {
    before: await openDeclarations(base, byPath(befores)),
    after: await openDeclarations(change.head, byPath(afters)),
  };
  const suspects = await findSuspects(reshaped, afters, sides);
  if (goneFiles.length === 0 && suspects.length === 0) return [];

  const users = await findUsers(change, suspects, links, sides.after);
  // It brings the readers of all manifests, which most runs never need.
  const { publicNameFinder } = await import('./published.ts');
  const publicNamesOf = await publicNameFinder(base, sides.before, [...byPath(befores).keys()]);
  // A name that went from one file is still there for the public if the entry point has it.
  const isLost = async (offered: Export): Promise<boolean> =>
    (await publicNamesOf(offered)).some(({ path, symbol }) => {
      const { names, isOpen } = sides.after.offerOf(path);
      return !names.has(symbol) && !(isOpen && change.head.snapshot.entries.has(path));
    });

  const contracts: Contract[] = [];
  for (const echoes of groupEchoes(suspects, sides)) {
    if (!echoes[0]) continue;
    const { row, offered, target, isCertain, isInternal } = echoes[0];
    const found = users(echoes);
    if (!isCertain && found.users.length === 0) continue;
    let isPublic = false;
    if (!isInternal)
      isPublic = target ? (await publicNamesOf(offered)).length > 0 : await isLost(offered);
    contracts.push({ ...row, ...(isPublic && { isPublic }), ...found });
  }
  for (const gone of goneFiles) {
    // What a deleted file gave to another entry point shows in the rows of that one.
    const names = await publicNamesOf({ path: gone.path, symbol: '*' });
    if (gone.change === 'deleted' && names.some(({ path }) => path === gone.path))
      gone.isPublic = true;
  }
  return [...goneFiles, ...contracts];
}

function byPath(versions: readonly Version[]): Map<string, Version> {
  return new Map(versions.map((version) => [version.path, version]));
}

function goneFile(file: FileEdits, links: Links, changed: ReadonlySet<string>): Contract[] {
  const { path, oldPath, status, before } = file;
  const gone = status === 'deleted' ? path : oldPath;
  if (gone === undefined) return [];
  const importers = links.importersOf(gone).filter(({ from }) => !changed.has(from));
  const users = usersAt(importers.map(({ from, line }) => ({ path: from, line })));
  if (status !== 'deleted')
    return users.length > 0 ? [{ path: gone, change: 'moved', detail: path, users }] : [];
  return users.length > 0 || before?.symbols.exports.length
    ? [{ path, change: 'deleted', users }]
    : [];
}

/** Compares again for as long as that asks for files which had not been read. */
async function findSuspects(
  files: readonly FileEdits[],
  afters: readonly Version[],
  sides: Sides,
): Promise<Suspect[]> {
  const makers = once(() =>
    makerFinder(
      afters
        .flatMap(({ fingerprints }) => Object.entries(fingerprints))
        .map(([name, { contract }]) => ({ name, ...contract })),
    ),
  );
  for (;;) {
    const suspects = files.flatMap((file) => changedExports(file, sides, (name) => makers()(name)));
    const wasMissing = await Promise.all([sides.before.readMissing(), sides.after.readMissing()]);
    if (!wasMissing.includes(true)) return suspects;
  }
}

/**
 * One break shows in each changed barrel that passed the name on, and under each name that it is
 * exported as. The row of the file that declared it comes first, and stands for the rest.
 */
function groupEchoes(suspects: readonly Suspect[], { before }: Sides): Suspect[][] {
  const groups = groupBy(suspects, ({ offered, target, row }) => {
    if (target) return [target.path, target.owner, target.member, row.before].join('\0');
    const { path, symbol } = before.originOf(offered);
    return `${path}\0${symbol}`;
  });
  const isAtOrigin = ({ offered }: Suspect): number =>
    Number(before.originOf(offered).path === offered.path);
  return [...groups.values()].map((group) =>
    group.toSorted((a, b) => isAtOrigin(b) - isAtOrigin(a)),
  );
}
