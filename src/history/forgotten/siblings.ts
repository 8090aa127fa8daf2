import { extensionOf, folderOf, stemOf } from '../../base/paths.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import { wordsIn } from '../likeness.ts';

// Siblings do one job in different ways, as database drivers do. A feature reaches them all at
// once, so they change together, but a mend to one says nothing about the others.

const LEAST_FAMILY = 3;

/** `partners` are all the usual partners of `file`, and `other` is one of them. */
export function areSiblings(file: string, other: string, partners: readonly string[]): boolean {
  if (!areOfOneType(file, other)) return false;
  if (folderOf(file) !== folderOf(other)) return lieInParallel(file, other);
  const peers = partners.filter(
    (path) => areOfOneType(file, path) && folderOf(path) === folderOf(file),
  );
  return peers.length + 1 >= LEAST_FAMILY || haveOneRole(file, other);
}

export function areOfOneType(one: string, other: string): boolean {
  return extensionOf(one) === extensionOf(other) && isTestCode(one) === isTestCode(other);
}

/** `BookExporter` and `PageExporter`, but not `menu` and `sub-menu`, of which one is a part. */
function haveOneRole(one: string, other: string): boolean {
  const words = [...wordsIn(stemOf(one))];
  const otherWords = [...wordsIn(stemOf(other))];
  return (
    words.at(-1) === otherWords.at(-1) &&
    words.some((word) => !otherWords.includes(word)) &&
    otherWords.some((word) => !words.includes(word))
  );
}

/**
 * `driver/mysql/MysqlDriver` and `driver/oracle/OracleDriver`: the paths differ in one folder, and
 * the names only in what repeats that folder.
 */
function lieInParallel(one: string, other: string): boolean {
  const folders = folderOf(one).split('/');
  const otherFolders = folderOf(other).split('/');
  if (folders.length !== otherFolders.length) return false;
  const [fork, ...moreForks] = [...folders.keys()].filter((at) => folders[at] !== otherFolders[at]);
  if (fork === undefined || moreForks.length > 0) return false;
  // `client/types.ts` and `server/types.ts`, with no folder above them, are the two ends of a
  // thing.
  if (fork === 0 && stemOf(one) === stemOf(other)) return false;
  return roleIn(one, folders[fork]) === roleIn(other, otherFolders[fork]);
}

/** The words of a name that do not repeat its folder's. */
function roleIn(path: string, folder = ''): string {
  return [...wordsIn(stemOf(path))]
    .filter((word) => !folder.toLowerCase().includes(word))
    .join(' ');
}
