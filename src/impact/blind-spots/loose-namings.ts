import { firstOf, memoize } from '../../base/collections.ts';
import { commonFolder, folderOf, foldersUpFrom, nameOf, stemOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import { isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';

/** A line of code that may mean a file. */
export interface Naming {
  file: string;
  path: string;
  line: number;
  /** What the code says there, in quotes. */
  word: string;
}

/** A word counts only on a line that deals with files. */
const DEALS_WITH_FILES =
  /join|resolve|path|dir|file|read|open|load|glob|render|template|\/['"`$*{]/i;

/** Finds code that names a file without its extension, or one of its two nearest folders. */
export async function looseNamings(project: Project, files: readonly string[]): Promise<Naming[]> {
  if (files.length === 0) return [];
  const sources = [...(await loadSources(project)).files.keys()];
  const texts = await readTexts(
    project,
    sources.filter((path) => (isProduct(path) || isTestCode(path)) && !isToolSetting(path)),
  );
  const placesOf = memoize((word: string) => {
    const inString = new RegExp(`['"\`/]${escapeRegExp(word)}(['"\`]|/[*$\\{'"\`])`);
    const isNaming = (line: string): boolean =>
      inString.test(line) && DEALS_WITH_FILES.test(line) && !/\b(import|from|require)\b/.test(line);
    return [...texts].flatMap(([path, text]) => {
      const at = text.includes(word) ? splitLines(text).findIndex(isNaming) : -1;
      return at === -1 ? [] : { path, line: at + 1, word: `"${word}"` };
    });
  });
  return files.flatMap((file) => {
    const [folder = '', above = ''] = [...foldersUpFrom(folderOf(file))].map(nameOf);
    const words = [folder, stemOf(file), above].filter(
      (word) => word.length > 3 && word !== 'index',
    );
    const closeness = (path: string): number => commonFolder(folderOf(file), path).length;
    const nearest = firstOf(words, (word) =>
      placesOf(word)
        .filter(({ path }) => isTestCode(path) || !isTestCode(file))
        .sort((a, b) => closeness(b.path) - closeness(a.path))
        .at(0),
    );
    return nearest ? { ...nearest, file } : [];
  });
}
