import { folderOf, foldersUpFrom, nameOf } from '../../base/paths.ts';
import { escapeRegExp, lineFinder } from '../../base/text.ts';
import { isFixture, isTestCode } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from '../graph/edges.ts';
import { loadSources } from '../sources.ts';
import { readTexts } from '../texts.ts';

/** The specifier of such a tie. It is a reason to run a test, and no promise of the fixture's. */
export const BY_FOLDER = '(folder of fixtures)';

const IMPORT_BEFORE = /\b(from|import|require)[ (]+['"][^'"]*$/;
/** The path ends here or goes on with a hole. Another fixed part would mean another file. */
const OPEN_END = /(?=\/?['"`](?!\s*[,/]\s*['"][\w.-]+['"])|\/[*${%])/;
const LISTS_OWN_FOLDER =
  /\b(readdir\w*|listdir|scandir|ReadDir)\((__dirname|import\.meta\.dirname|"\."|[\w.]*dirname\(__file__\))\s*[,)]|__file__\)\.parent\.(r?glob|iterdir)\(/;

/**
 * Ties each of `fixtures` to all test code that may list its folder or build its name: code that
 * names it without its extension, or names a folder that it lies in.
 */
export async function loadFixtureFolderTies(
  project: Project,
  fixtures: readonly string[],
): Promise<Edge[]> {
  if (fixtures.length === 0) return [];
  const { files } = await loadSources(project);
  const texts = [...(await readTexts(project, [...files.keys()].filter(isTestCode)))];
  return fixtures.flatMap((to) => {
    const naming = namingOf(to);
    return texts.flatMap(([from, text]): Edge[] => {
      const named = (naming ? [...text.matchAll(naming)] : []).find(
        ({ index }) => !IMPORT_BEFORE.test(text.slice(Math.max(0, index - 200), index)),
      );
      const found = named ?? (folderOf(from) === folderOf(to) && LISTS_OWN_FOLDER.exec(text));
      if (!found || from === to) return [];
      const line = lineFinder(text)(found.index);
      return [
        { from, to, kind: 'deferred', line, specifier: BY_FOLDER, names: ['*'], implied: true },
      ];
    });
  });
}

function namingOf(fixture: string): RegExp | undefined {
  const folders = [...foldersUpFrom(folderOf(fixture))].filter(holdsOnlyFixtures);
  const words = [nameOf(fixture).replace(/\..*/, ''), ...folders.map(nameOf)].filter(
    (word) => word.length > 3 && word !== 'index',
  );
  if (folders.length === 0 || words.length === 0) return undefined;
  return new RegExp(`(?<=['"\`/])(${words.map(escapeRegExp).join('|')})${OPEN_END.source}`, 'g');
}

/**
 * The outermost folder of tests is named for all sorts of reasons, unless it is one of fixtures.
 */
function holdsOnlyFixtures(folder: string): boolean {
  return folder !== '' && (isFixture(`${folder}/`) || isTestCode(`${folderOf(folder)}/`));
}
