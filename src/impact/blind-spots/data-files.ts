import { firstOf, groupBy, memoize } from '../../base/collections.ts';
import { folderOf, foldersUpFrom, nameOf, stemOf } from '../../base/paths.ts';
import { escapeRegExp, lineFinder } from '../../base/text.ts';
import { count } from '../../base/wording.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts } from '../../code/texts.ts';
import { isByName } from '../../code/ties/named-files.ts';
import {
  cannotAffectCode,
  isFixture,
  isProduct,
  isReleaseChore,
  isTestCode,
} from '../../plugins/file-roles.ts';
import { isTemplate } from '../../plugins/formats/template-files.ts';
import { dialectOf, lacksImports, languageNameOf } from '../../plugins/languages/all.ts';
import { nearestTo } from '../../plugins/languages/resolver.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import type { ScopedSpot } from './find.ts';
import { unseenUseSpot } from './loose-ends.ts';

interface Naming {
  file: string;
  path: string;
  line: number;
  /** What the code says there. */
  word: string;
}

const HINT = 'Import the file, so that the link is certain, or select tests with --safe.';

/**
 * The files that are no code, and that code names in a string or may list from their folder. Who
 * else reads them is unknown. Of a template, the exact name is evidence enough.
 */
export async function dataFileSpots(project: Project, reach: Reach): Promise<ScopedSpot[]> {
  const data = [...new Set(reach.steps.map(({ path }) => path))].filter(isData);
  const edgesInto = reach.incoming.edgesInto;
  const exact = data.flatMap((file): Naming[] => {
    const edge = edgesInto(file).find(isByName);
    return edge && !isTemplate(file)
      ? [{ file, path: edge.from, line: edge.line, word: edge.specifier }]
      : [];
  });
  const unused = data.filter((file) => edgesInto(file).length === 0 && !cannotAffectCode(file));
  const namings = [...exact, ...(await looseNamings(project, unused))];
  const byPlace = groupBy(namings, ({ path }) => path);
  const unnamed = unused.filter(
    (file) =>
      !namings.some((naming) => naming.file === file) &&
      (isTestCode(file) || liesAmongCode(file, project)),
  );
  return [
    ...[...byPlace.values()].map((group): ScopedSpot => {
      const [{ file, path, line, word }] = group;
      const others = group.length > 1 ? ` and ${count(group.length - 1, 'more file')}` : '';
      const reason = `This code names ${word}, and so may read ${file}${others}. Other code may build such a name.`;
      return { reason, hint: HINT, path, line, in: [path], around: group.map((each) => each.file) };
    }),
    ...unseenUseSpot(unnamed, HINT),
  ];
}

function isData(path: string): boolean {
  const isCode = dialectOf(path) !== undefined || lacksImports(languageNameOf(path));
  return (
    !isCode &&
    !isReleaseChore(path) &&
    !/\.(snap|pyi)$/.test(path) &&
    (!isToolSetting(path) || isFixture(path))
  );
}

/** A framework may find it by its place, as it does with templates, migrations and translations. */
function liesAmongCode(file: string, { snapshot }: Project): boolean {
  if (!isProduct(file)) return false;
  const top = file.slice(0, file.indexOf('/') + 1);
  return (
    isTemplate(file) ||
    (top !== '' &&
      [...snapshot.entries.keys()].some((path) => path.startsWith(top) && dialectOf(path)))
  );
}

/** By its name without the extension, or else by one of its two nearest folders. */
async function looseNamings(project: Project, files: readonly string[]): Promise<Naming[]> {
  if (files.length === 0) return [];
  const sources = [...(await loadSources(project)).files.keys()];
  const texts = await readTexts(
    project,
    sources.filter((path) => (isProduct(path) || isTestCode(path)) && !isToolSetting(path)),
  );
  const placesOf = memoize((word: string) => {
    const pattern = new RegExp(
      `['"\`][\\w./$\\{\\}-]{0,80}(?<![\\w-])${escapeRegExp(word)}(?=['"\`]|/[*$\\{'"\`])`,
    );
    return [...texts].flatMap(([path, text]) => {
      const found = text.includes(word) ? pattern.exec(text) : null;
      return found ? { path, line: lineFinder(text)(found.index), word: `"${word}"` } : [];
    });
  });
  return files.flatMap((file) => {
    const folders = [...foldersUpFrom(folderOf(file))].slice(0, 2).map(nameOf);
    const words = [...folders.slice(0, 1), stemOf(file), ...folders.slice(1)].filter(
      (word) => word.length > 3,
    );
    const places =
      firstOf(words, (word) => (placesOf(word).length > 0 ? placesOf(word) : undefined)) ?? [];
    const nearest = nearestTo(
      file,
      places.map(({ path }) => path),
    );
    const place = places.find(({ path }) => path === nearest) ?? places[0];
    return place ? { ...place, file } : [];
  });
}
