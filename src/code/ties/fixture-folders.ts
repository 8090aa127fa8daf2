import { folderOf, foldersUpFrom, nameOf } from '../../base/paths.ts';
import { escapeRegExp, lineFinder } from '../../base/text.ts';
import { isFixture, isTestCode } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadSources } from '../sources.ts';
import { readTexts } from '../texts.ts';

const IMPORT_BEFORE = /\b(from|import|require)[ (]+['"][^'"]*$/;

/**
 * Ties each of `fixtures` to all test code that names it without its extension, or names a folder
 * that it lies in, up to the folder of tests. Such code may list the folder or build the name.
 */
export async function loadFixtureFolderTies(
  project: Project,
  fixtures: readonly string[],
): Promise<Edge[]> {
  if (fixtures.length === 0) return [];
  const { files } = await loadSources(project);
  const texts = [...(await readTexts(project, [...files.keys()].filter(isTestCode)))];
  return fixtures.flatMap((to) => {
    const folders = [...foldersUpFrom(folderOf(to))].filter(holdsOnlyFixtures);
    if (folders.length === 0) return [];
    const words = [nameOf(to).replace(/\..*/, ''), ...folders.map(nameOf)].filter(
      (word) => word.length > 3 && word !== 'index',
    );
    if (words.length === 0) return [];
    // A longer path that goes on with another fixed name means another file.
    const naming = new RegExp(
      `(?<=['"\`/])(${words.map(escapeRegExp).join('|')})(?=/?['"\`]|/[*$\\{%])`,
      'g',
    );
    return texts.flatMap(([from, text]): Edge[] => {
      const found = [...text.matchAll(naming)].find(
        ({ index }) => !IMPORT_BEFORE.test(text.slice(Math.max(0, index - 200), index)),
      );
      if (!found || from === to) return [];
      const line = lineFinder(text)(found.index);
      const specifier = `"${found[0]}"`;
      return [{ from, to, kind: 'deferred', line, specifier, names: ['*'], implied: true }];
    });
  });
}

/**
 * The outermost folder of tests is named for all sorts of reasons, unless it is one of fixtures.
 */
function holdsOnlyFixtures(folder: string): boolean {
  return folder !== '' && (isFixture(`${folder}/`) || isTestCode(`${folderOf(folder)}/`));
}
