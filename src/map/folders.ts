import { append, compareText, groupBy, increment, ranked } from '../base/collections.ts';
import type { PathTest } from '../base/globs.ts';
import { folderOf, foldersUpFrom, pathWithin, stemOf } from '../base/paths.ts';
import { isFixture, isTestCode, rolesOf } from '../plugins/file-roles.ts';
import { isTemplate } from '../plugins/formats/template-files.ts';
import { UNKNOWN_PART } from '../plugins/frameworks/shared/found.ts';
import { dialectOf, languageNameOf } from '../plugins/languages/all.ts';
import { isMigration } from './catalogue.ts';

/** A folder that is worth a row, with the files that no row below it stands for. */
export interface Place {
  path: string;
  /** The busiest first. */
  own: string[];
  /** All at or below it. */
  files: string[];
}

/** Each row then stands for about this share of where work is done. */
const SHARE_OF_A_ROW = 1 / 60;
const TRANSLATION =
  /(^|\/)(locales?|lang|i18n|translations|messages)\/.*\.(json|ya?ml|po|properties|php|ftl)$/;

/** Also a folder of tests that no runner knows, such as `tests_e2e`, and a copied library. */
export function isSideline(path: string): boolean {
  return (
    !rolesOf(folderOf(path)).includes('source') ||
    isTestCode(path) ||
    /(^|[/_-])(tests?|e2e)([_-][^/]*)?\/|\/vendor\//.test(path)
  );
}

export function isWorkedOn(path: string): boolean {
  return (
    languageNameOf(path) !== undefined ||
    isTemplate(path) ||
    TRANSLATION.test(path) ||
    /\.(prisma|proto|graphql)$/.test(path)
  );
}

/**
 * Divides the files among folders, from the innermost outwards, so that each row is where much work
 * is done. The heaviest come first. `commitsOf` is how often a file has changed.
 */
export function placesOfWork(
  paths: readonly string[],
  commitsOf: (path: string) => number,
  hasPriority: PathTest,
  isPackage: (folder: string) => boolean,
): Place[] {
  const weightOf = (path: string): number => {
    // Many translations or migrations are one kind of work, and tests are listed elsewhere.
    const isBulk =
      TRANSLATION.test(path) ||
      isMigration(path) ||
      /\.(s?css|sass|less)$/.test(path) ||
      isSideline(path);
    return (isBulk ? 0.1 : 1) * (1 + Math.sqrt(commitsOf(path)) * 2);
  };
  const weightOfAll = (files: readonly string[]): number =>
    files.reduce((sum, path) => sum + weightOf(path), 0);
  const counted = paths.filter((path) => !isFixture(path));
  const below = new Map<string, string[]>();
  for (const path of counted)
    for (const folder of foldersUpFrom(folderOf(path)))
      if (!isTestCode(path) || isTestCode(`${folder}/`)) append(below, folder, path);
  const leastWeight = weightOfAll(counted) * SHARE_OF_A_ROW;
  const leastFiles = counted.length < 50 ? 1 : 3;

  const left = new Map<string, string[]>(
    groupBy(
      counted.filter((path) => !isTestCode(path) || isTestCode(`${folderOf(path)}/`)),
      folderOf,
    ),
  );
  const places: Place[] = [];
  for (const folder of [...below.keys()].sort(
    (a, b) => b.split('/').length - a.split('/').length || b.length - a.length,
  )) {
    const own = left.get(folder) ?? [];
    const outer = folderOf(folder);
    const isInSideline = outer !== '' && !rolesOf(outer).includes('source');
    const isTop = outer === '' || isPackage(outer);
    const isHeavy =
      !isInSideline &&
      own.length >= leastFiles &&
      weightOfAll(own) >= leastWeight * (isTop ? 0.25 : 1);
    if (folder === '' || isPackage(folder) || hasPriority(folder) || isHeavy)
      places.push({
        path: folder,
        own: own.toSorted((a, b) => weightOf(b) - weightOf(a) || compareText(a, b)),
        files: below.get(folder) ?? [],
      });
    else
      left.set(outer, [
        ...(left.get(outer) ?? []),
        ...own.filter((path) => !isTestCode(path) || isTestCode(`${outer}/`)),
      ]);
  }
  return places.sort(
    (a, b) =>
      Number(hasPriority(b.path)) - Number(hasPriority(a.path)) ||
      weightOfAll(b.own) - weightOfAll(a.own) ||
      compareText(a.path, b.path),
  );
}

interface Contents {
  routes: readonly { route: string; handlerAt?: { path: string } }[];
  models: readonly { name: string; path: string }[];
  exportsOf(path: string): string[];
}

const SAYS_NOTHING =
  /^(index|__init__|main|mod|types?|utils?|helpers?|constants?|page|route|layout|base|common|apps|\+\w+)$/i;

/** What a folder holds: its routes, its models, or else the names of what is worked on most. */
export function describePlace(
  { path: folder, own }: Place,
  { routes, models, exportsOf }: Contents,
  most: number,
): { routes: string[]; models: string[]; names: string[] } {
  const isOwn = new Set(own);
  const starts = new Map<string, number>();
  for (const { route, handlerAt } of routes)
    if (handlerAt && isOwn.has(handlerAt.path)) increment(starts, startOf(route));
  const served = ranked(starts)
    .map(([start]) => start)
    .filter((start) => /\w/.test(start) && !start.includes(UNKNOWN_PART));
  const ownModels = own.flatMap((path) =>
    models.filter((model) => model.path === path).map(({ name }) => name),
  );
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  // A file's name takes fewer tokens than that of what it exports, and is what one looks for.
  const nameFor = (path: string): string[] => {
    const [first = '', ...deeper] = pathWithin(folder, path).split('/');
    const stem = stemOf(path)
      .replace(/^_(?!_)/, '')
      .replace(/\..*|(?<=.)[_-]?([cC]ontroller|[sS]ervice|[hH]elper|[jJ]ob)$/g, '');
    if (deeper.length > 0) return [`${first}/`];
    return SAYS_NOTHING.test(stem) && dialectOf(path)
      ? exportsOf(path)
          .filter((name) => /[a-z]/.test(name))
          .slice(0, 2)
      : [stem];
  };
  const shown = {
    routes: served.slice(0, Math.ceil(most / 4)),
    models: ownModels.slice(0, Math.ceil(most / 4)),
  };
  const said = [...shown.routes, ...shown.models].map((name) => plain(name.replace(/.*\//, '')));
  const names = [...new Set(own.filter((path) => !isMigration(path)).flatMap(nameFor))].filter(
    (name) => name !== 'default' && name !== '*' && name !== '' && !said.includes(plain(name)),
  );
  return {
    ...shown,
    names: names.slice(0, most - shown.routes.length - shown.models.length),
  };
}

const LEADS_IN = /^(api|v\d+|rest|app|\{\?\}|admin)$/;

/** `/api/v1/orders` for `/api/v1/orders/:id/lines`. */
export function startOf(route: string): string {
  if (!route.includes('/')) return route.split('.')[0] ?? '';
  const parts = route.split('/');
  const first = parts.findIndex((part) => /^[A-Za-z][\w.-]*$/.test(part) && !LEADS_IN.test(part));
  return first === -1 ? route : parts.slice(0, first + 1).join('/');
}
