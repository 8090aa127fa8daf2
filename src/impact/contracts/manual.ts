import { extensionOf, folderOf, isInside, nameOf } from '../../base/paths.ts';
import { readTexts } from '../../code/texts.ts';
import { isReleaseChore, isTestCode, rolesOf } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';

const PAGE_EXTENSIONS = ['.md', '.mdx', '.rst', '.txt'];
const PAGES_BESIDE_CODE = ['readme', 'documentation', 'usage', 'api'];
const FEWEST_NAMES = 3;

/** The README and the docs of the package in `folder`, by path. */
export function readPages(project: Project, folder: string): Promise<Map<string, string>> {
  const pages = [...project.snapshot.entries.keys()].filter((path) => isPageOf(folder, path));
  return readTexts(project, pages);
}

/**
 * Every word of a package's manual, if that tells what is meant for users. One that lacks most of
 * `mainNames` is an introduction, and the reference is kept elsewhere.
 */
export async function wordsOfFullManual(
  project: Project,
  folder: string,
  mainNames: readonly string[],
): Promise<Set<string> | undefined> {
  const texts = [...(await readPages(project, folder)).values()];
  const words = new Set(texts.flatMap((text) => text.match(/[\w$]+/g) ?? []));
  const covered = mainNames.filter((name) => words.has(name)).length;
  return covered >= FEWEST_NAMES && covered * 2 >= mainNames.length ? words : undefined;
}

export function titleOf(path: string): string {
  return nameOf(path).toLowerCase().split('.')[0] ?? '';
}

/** The packages of a monorepo often share one folder of docs at its root. */
function isPageOf(folder: string, path: string): boolean {
  if (!PAGE_EXTENSIONS.includes(extensionOf(path))) return false;
  if (isReleaseChore(path) || isTestCode(path) || path.includes('contributing')) return false;
  if (folderOf(path) === folder) return PAGES_BESIDE_CODE.includes(titleOf(path));
  const [top = ''] = path.split('/');
  return rolesOf(isInside(folder, path) ? folderOf(path) : top).includes('docs');
}
