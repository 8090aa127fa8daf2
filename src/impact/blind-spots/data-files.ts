import { groupBy } from '../../base/collections.ts';
import { count } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { reachOf } from '../../code/graph/importers.ts';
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
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import type { ScopedSpot } from './find.ts';
import { unseenUseSpot, withoutAbandoned } from './loose-ends.ts';
import type { Naming } from './loose-namings.ts';
import { looseNamings } from './loose-namings.ts';

const HINT = 'Import the file, so that the link is certain, or select tests with --safe.';

/**
 * The files that are no code, and that code names in a string or may list from their folder. Who
 * else reads them is unknown. Of a template, the exact name is evidence enough.
 */
export async function dataFileSpots(change: Change, reach: Reach): Promise<ScopedSpot[]> {
  const project = change.head;
  const { edgesInto } = reach.incoming;
  const edited = reach.files.flatMap(({ path, oldPath }) => [path, ...(oldPath ? [oldPath] : [])]);
  const includersOf = (file: string): string[] =>
    edgesInto(file)
      .map(({ from }) => from)
      .filter(isData);
  const data = [...reachOf(includersOf, edited.filter(isData))];
  const exact = data.flatMap((file): Naming[] => {
    const edge = edgesInto(file).find(isByName);
    return edge && isInEarnest(edge.from) && !isTemplate(file)
      ? [{ file, path: edge.from, line: edge.line, word: edge.specifier }]
      : [];
  });
  const unused = await withoutAbandoned(
    change,
    data.filter(
      (file) => edgesInto(file).length === 0 && isInEarnest(file) && !cannotAffectCode(file),
    ),
  );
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

/** Docs, examples and tools have no tests. */
function isInEarnest(path: string): boolean {
  return isProduct(path) || isTestCode(path);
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
  const top = file.slice(0, file.indexOf('/') + 1);
  return (
    isTemplate(file) ||
    (top !== '' &&
      [...snapshot.entries.keys()].some((path) => path.startsWith(top) && dialectOf(path)))
  );
}
