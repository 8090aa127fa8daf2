import { groupBy, once } from '../../base/collections.ts';
import { nameOf } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import type { FileEdits, Version } from '../../change/edits.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import type { Links } from '../../code/links.ts';
import { BY_FOLDER } from '../../code/ties/fixture-folders.ts';
import { BY_REQUEST } from '../../code/ties/test-subjects.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import { changedExports, mayPromiseOtherwise, type Suspect } from './changed-exports.ts';
import type { Contract } from './contract.ts';
import type { Sides } from './declarations.ts';
import { openDeclarations } from './declarations.ts';
import { declarationsAround, makerFinder, type NamedShape } from './makers.ts';
import { findUsers, usersAt } from './users.ts';

/** What `files` promised and no longer keep: entry points, files and exports. */
export async function findContracts(
  change: Change,
  files: readonly FileEdits[],
  links: Links,
): Promise<Contract[]> {
  const contracts: Contract[] = [];
  for (const { path, status } of files) {
    if (status !== 'modified' || nameOf(path) !== 'package.json') continue;
    const { droppedEntries } = await import('./dropped-entries.ts');
    contracts.push(...(await droppedEntries(change, path)));
  }
  return [...contracts, ...(await contractsOfCode(change, files, links))];
}

async function contractsOfCode(
  change: Change,
  files: readonly FileEdits[],
  links: Links,
): Promise<Contract[]> {
  const changed = new Set((await change.files()).map(({ path }) => path));
  const resolver = await loadResolver(change.head);
  // An import may lead to another file now, as after a move from JavaScript to TypeScript.
  const isLeftBehind = ({ from, specifier, implied }: Edge): boolean =>
    !changed.has(from) &&
    specifier !== BY_FOLDER &&
    specifier !== BY_REQUEST &&
    (implied === true ||
      languageOf(from) !== javascript ||
      resolver.resolve(from, { specifier }).outcome !== 'found');
  const goneFiles = files.flatMap((file) => goneFile(file, links, isLeftBehind));
  const reshaped = files.filter(mayPromiseOtherwise);
  if (goneFiles.length === 0 && reshaped.length === 0) return [];

  const base = await change.base();
  const befores = files.flatMap(({ before }) => before ?? []);
  const afters = files.flatMap(({ after }) => after ?? []);
  const sides: Sides = {
    before: await openDeclarations(base, byPath(befores)),
    after: await openDeclarations(change.head, byPath(afters)),
  };
  const suspects = await findSuspects(
    reshaped,
    await declarationsAround(change.head, files, links),
    sides,
  );
  if (goneFiles.length === 0 && suspects.length === 0) return [];

  const users = await findUsers(change, suspects, links, sides.after);
  // It brings the readers of all manifests, which most runs never need.
  const { openPublicity } = await import('./publicity.ts');
  const publicity = await openPublicity(change, sides, links, [...byPath(befores).keys()]);

  const contracts: Contract[] = [];
  for (const echoes of groupEchoes(suspects, sides)) {
    const [first] = echoes;
    const found = users(echoes);
    if (!first || (!first.isCertain && found.users.length === 0)) continue;
    contracts.push({ ...first.row, ...(await publicity.of(first)), ...found });
  }
  for (const gone of goneFiles) if (await publicity.isEntry(gone.path)) gone.isPublic = true;
  const isFelt = ({ change, users, isPublic }: Contract): boolean =>
    change === 'deleted' || users.length > 0 || isPublic === true;
  return [...goneFiles.filter(isFelt), ...contracts];
}

function byPath(versions: readonly Version[]): Map<string, Version> {
  return new Map(versions.map((version) => [version.path, version]));
}

function goneFile(file: FileEdits, links: Links, isUser: (edge: Edge) => boolean): Contract[] {
  const { path, oldPath, status, before } = file;
  const gone = status === 'deleted' ? path : oldPath;
  if (gone === undefined) return [];
  const importers = links.importersOf(gone).filter(isUser);
  const users = usersAt(importers.map(({ from, line }) => ({ path: from, line })));
  if (users.length === 0 && !before?.symbols.exports.length) return [];
  return status === 'deleted'
    ? [{ path, change: 'deleted', users }]
    : [{ path: gone, change: 'moved', detail: path, users }];
}

/** Compares again for as long as that asks for files which had not been read. */
async function findSuspects(
  files: readonly FileEdits[],
  declarations: readonly NamedShape[],
  sides: Sides,
): Promise<Suspect[]> {
  const makers = once(() => makerFinder(declarations));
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
    if (target) return [target.path, target.owner, target.member, row.before, row.cause].join('\0');
    const { path, symbol } = before.originOf(offered);
    return `${path}\0${symbol}`;
  });
  const isAtOrigin = ({ offered }: Suspect): number =>
    Number(before.originOf(offered).path === offered.path);
  return [...groups.values()].map((group) =>
    group.toSorted((a, b) => isAtOrigin(b) - isAtOrigin(a)),
  );
}
