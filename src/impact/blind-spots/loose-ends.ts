import { CONFIG_FILE } from '../../base/own-files.ts';
import { isInside } from '../../base/paths.ts';
import { someOf } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { loadDarkImports } from '../../code/blind-spots/dark-imports.ts';
import { unreadSettingSpot } from '../../code/blind-spots/wording.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { incomingOf } from '../../code/links.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { readTexts } from '../../code/texts.ts';
import { loadTies } from '../../code/ties/all.ts';
import { loadUnreadSettings } from '../../code/unread-settings.ts';
import { isProgram } from '../../map/entry-points.ts';
import { loadUnits } from '../../map/units.ts';
import { isNamedAsTest, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { FRAMEWORKS } from '../../plugins/frameworks/all.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import type { ScopedSpot } from './find.ts';
import { loadStartTest } from './starts.ts';

/**
 * The source files that the change reaches, that nothing is seen to use and at which nothing is
 * known to start. Either they are dead, or something loads them in a way that is not known.
 */
export async function looseEnds(project: Project, { steps, incoming }: Reach): Promise<string[]> {
  const [{ files }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const running = new Set(steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])));
  const unused = [...running].filter(
    (path) =>
      (files.has(path) || (dialectOf(path) && !project.snapshot.entries.has(path))) &&
      (isProduct(path) || isTestCode(path)) &&
      !(tests.files.has(path) || tests.setUp.has(path) || isNamedAsTest(path)) &&
      !isToolSetting(path) &&
      incoming.edgesInto(path).length === 0,
  );
  if (unused.length === 0) return [];
  const [isStart, dark] = await Promise.all([loadStartTest(project), loadDarkImports(project)]);
  // An import that may mean the file says more than the bare fact that no user is seen.
  const isSuspected = (path: string): boolean =>
    dark
      .into(new Set([path]))
      .some(
        ({ isBuilt, from }) =>
          !isBuilt || tests.files.has(from) || incoming.edgesInto(from).length > 0,
      );
  const texts = await readTexts(project, unused);
  return unused.filter(
    (path) => !isStart(path) && !isSuspected(path) && !isProgram(texts.get(path) ?? ''),
  );
}

export async function looseEndSpots(
  change: Change,
  reach: Reach,
  loose: readonly string[],
  selected: ReadonlySet<string>,
): Promise<ScopedSpot[]> {
  const project = change.head;
  if (loose.length === 0) return [];
  const ofSettings = (await loadUnreadSettings(project)).flatMap((setting) => {
    const around = loose.filter((path) => isInside(setting.folder, path) && isTestCode(path));
    return setting.subject !== 'aliases' && around.length > 0
      ? { ...unreadSettingSpot(setting), around }
      : [];
  });
  const edited = new Set(reach.files.map(({ path }) => path));
  const { files: tests } = await loadTests(project);
  const ofFrameworks = await placedFileSpots(
    project,
    loose.filter((path) => edited.has(path) || hasUnselected(path, tests, selected)),
  );
  const placed = ofFrameworks.flatMap(({ around = [] }) => around);
  const unused = await withoutAbandoned(
    change,
    loose.filter((path) => edited.has(path) && !placed.includes(path)),
  );
  const hint = `If it is a program or a framework loads it, list it under "entries" in ${CONFIG_FILE}. If it is dead, delete it.`;
  return [...ofSettings, ...ofFrameworks, ...unseenUseSpot(unused, hint)];
}

function hasUnselected(
  path: string,
  tests: ReadonlySet<string>,
  selected: ReadonlySet<string>,
): boolean {
  return [...tests].some((test) => languageOf(test) === languageOf(path) && !selected.has(test));
}

/** Tests can run these too, but nothing shows which do. */
async function placedFileSpots(project: Project, loose: readonly string[]): Promise<ScopedSpot[]> {
  const { units } = await loadUnits(project);
  const names = new Set(units.flatMap(({ dependencies }) => dependencies.map(({ name }) => name)));
  return FRAMEWORKS.flatMap(({ title, enablers, loadsByPlace }) => {
    const around = loose.filter((path) => loadsByPlace?.test(path));
    const [path] = around;
    if (path === undefined || !enablers.some((name) => names.has(name))) return [];
    const reason = `${title} loads this file by its place, so no import shows who runs it.`;
    return { reason, hint: 'Select tests with --safe.', path, around };
  });
}

/** A deleted file whose users dropped their imports with it is no loose end. */
export async function withoutAbandoned(change: Change, paths: string[]): Promise<string[]> {
  const isDeleted = (path: string): boolean => !change.head.snapshot.entries.has(path);
  if (!paths.some(isDeleted)) return paths;
  const base = await change.base();
  const former = incomingOf(await loadGraph(base), await loadTies(base));
  return paths.filter((path) => !isDeleted(path) || former.edgesInto(path).length === 0);
}

export function unseenUseSpot(paths: string[], hint: string): ScopedSpot[] {
  const [path, ...others] = paths;
  if (path === undefined) return [];
  const more = others.length > 0 ? ` The same goes for ${someOf(others, 2)}.` : '';
  const reason = `Nothing is seen to use this file, and it is no entry point.${more}`;
  return [{ reason, hint, path, around: paths }];
}
