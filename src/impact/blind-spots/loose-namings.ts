import { firstOf, groupBy, memoize } from '../../base/collections.ts';
import { childOf, commonFolder, folderOf, foldersUpFrom, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { count } from '../../base/wording.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import { isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { ScopedSpot } from './find.ts';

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
  /\b(join|resolve|path|dir|glob|open)\b|Path|Dir|_dir|_DIR|[dD]irname|readdir|[rR]eadFile|__file__|read\(|render/;

const IMPORTS = /\b(import|from|require)[ (]['"]/;

/** A comment, or the markup of a docstring. */
const PROSE = /^\s*(#|\/\/|\*)|:\w+:`|``/;

/** Finds code that names one of a file's two nearest folders, or data without its extension. */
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
      inString.test(line) &&
      DEALS_WITH_FILES.test(line) &&
      !IMPORTS.test(line) &&
      !PROSE.test(line) &&
      !new RegExp(`[=!]= ?${inString.source}`).test(line);
    return [...texts].flatMap(([path, text]) => {
      const at = text.includes(word) ? splitLines(text).findIndex(isNaming) : -1;
      return at === -1 ? [] : { path, line: at + 1, word: `"${word}"` };
    });
  });
  const isPackage = (folder: string): boolean =>
    project.snapshot.entries.has(childOf(folder, '__init__.py'));
  const isTopPackage = (folder: string): boolean =>
    isPackage(folder) && !isPackage(folderOf(folder));
  return files.flatMap((file) => {
    // The name of a Python package is said all over, and means no folder of data.
    const [folder = '', above = ''] = [...foldersUpFrom(folderOf(file))].map((each) =>
      isTopPackage(each) ? '' : nameOf(each),
    );
    const words = [
      folder,
      dialectOf(file) ? '' : nameOf(file).replace(/\..*/, ''),
      dialectOf(file) ? '' : above,
    ].filter((word) => word.length > 3 && word !== 'index' && !isTopPackage(word));
    const closeness = (path: string): number => commonFolder(folderOf(file), path).length;
    const nearest = firstOf(words, (word) =>
      placesOf(word)
        .filter(({ path }) => isTestCode(path) || !isTestCode(file))
        .filter(
          ({ path }) =>
            path !== file && (!dialectOf(file) || languageOf(path) === languageOf(file)),
        )
        .sort((a, b) => closeness(b.path) - closeness(a.path))
        .at(0),
    );
    return nearest ? { ...nearest, file } : [];
  });
}

export const NAMING_HINT =
  'Select tests with --safe. An import, where the language has one for it, makes the link certain.';

/** One for each file of code. */
export function namingSpots(namings: readonly Naming[]): ScopedSpot[] {
  return [...groupBy(namings, ({ path }) => path).values()].map((group) => {
    const [{ file, path, line, word }] = group;
    const others = group.length > 1 ? ` and ${count(group.length - 1, 'more file')}` : '';
    const reason = `This code names ${word}, and so may load ${file}${others}. Other code may build such a name.`;
    const around = group.map((each) => each.file);
    return { reason, hint: NAMING_HINT, path, line, in: [path], around };
  });
}
