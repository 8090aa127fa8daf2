import { folderOf, nameOf } from '../../base/paths.ts';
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
import { isInEarnest } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { loadStartTest } from '../starts.ts';
import type { ScopedSpot } from './find.ts';
import { unseenUseSpots, withoutAbandoned } from './loose-ends.ts';
import type { Naming } from './loose-namings.ts';
import { looseNamings, NAMING_HINT, namingSpots } from './loose-namings.ts';
import { patternNamings } from './path-patterns.ts';

/**
 * The files that are no code, and that code names in a string or may list from their folder. Who
 * else reads them is unknown. Of a template, and in a test, the exact name is evidence enough.
 * `ends` have no known user.
 */
export async function dataFileSpots(
  change: Change,
  reach: Reach,
  ends: readonly string[],
  wouldAdd: (user: string) => boolean,
): Promise<ScopedSpot[]> {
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
    return edge &&
      isProduct(edge.from) &&
      isInEarnest(file) &&
      !isRepositoryProse(file) &&
      !isTemplate(file) &&
      !`/${file}`.includes('/templates/') &&
      edgesInto(file).every(isByName)
      ? [{ file, path: edge.from, line: edge.line, word: edge.specifier }]
      : [];
  });
  const unused = await withoutAbandoned(
    change,
    data.filter((file) => ends.includes(file)),
  );
  const used = data.filter(
    (file) => !ends.includes(file) && isInEarnest(file) && !isRepositoryProse(file),
  );
  const namings = [
    ...exact,
    ...(
      await patternNamings(project, [
        ...used,
        ...unused.filter((file) => MEDIA_OR_SCRIPT.test(file)),
      ])
    ).filter(({ path }) => wouldAdd(path)),
    ...(await looseNamings(
      project,
      unused.filter((file) => !isRepositoryProse(file) && !DEPLOYMENT.test(file)),
    )),
  ];
  const isStart = unused.length > 0 ? await loadStartTest(project) : undefined;
  const unnamed = unused.filter(
    (file) =>
      !namings.some((naming) => naming.file === file) &&
      mayBeFoundByPlace(file) &&
      !isStart?.(file),
  );
  return [...namingSpots(namings), ...(await unseenUseSpots(project, unnamed, NAMING_HINT))];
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

/** Prose in a folder of its own may be the product's content. */
function isRepositoryProse(file: string): boolean {
  return (
    cannotAffectCode(file) &&
    (folderOf(file) === '' || /^readme/i.test(nameOf(file)) || !file.endsWith('.md'))
  );
}

const DEPLOYMENT =
  /(^|\/)(docker|deploy\w*|k8s|kubernetes|helm|charts|infra\w*|terraform|packaging|man)\//;
const MEDIA_OR_SCRIPT =
  /\.(sh|bash|ps1|bat|cmd|png|jpe?g|gif|webp|avif|svg|ico|icns|woff2?|[ot]tf|eot|mp[34])$/;
/** Most other files at the root are for tools and hosts. */
const READ_AT_ROOT = /^(?!.*(example|sample|template|dist))(\.env|(config|settings|schema)\b)/;

/** As a framework or an installed tool finds templates, schemas, patches and translations. */
function mayBeFoundByPlace(file: string): boolean {
  if (isTestCode(file)) return !cannotAffectCode(file);
  if (cannotAffectCode(file) || DEPLOYMENT.test(file) || MEDIA_OR_SCRIPT.test(file)) return false;
  return folderOf(file) !== '' || READ_AT_ROOT.test(file);
}
