import { CONFIG_FILE } from '../../base/own-files.ts';
import { isInside } from '../../base/paths.ts';
import { someOf } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { loadDarkImports } from '../../code/blind-spots/dark-imports.ts';
import { unreadSettingSpot } from '../../code/blind-spots/overall.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { loadUnreadSettings } from '../../code/unread-settings.ts';
import { isNamedAsTest, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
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
  const suspected = new Set(dark.flatMap(({ candidates }) => candidates()));
  return unused.filter((path) => !isStart(path) && !suspected.has(path));
}

export async function looseEndSpots(change: Change, reach: Reach): Promise<ScopedSpot[]> {
  const project = change.head;
  const loose = await looseEnds(project, reach);
  if (loose.length === 0) return [];
  const ofSettings = (await loadUnreadSettings(project)).flatMap((setting) => {
    const around = loose.filter((path) => isInside(setting.folder, path) && isTestCode(path));
    return setting.subject !== 'aliases' && around.length > 0
      ? { ...unreadSettingSpot(setting), around }
      : [];
  });
  const isEdited = (path: string): boolean => reach.files.some((file) => file.path === path);
  // A deleted file whose users dropped their imports is no loose end.
  const isDeleted = (path: string): boolean => !project.snapshot.entries.has(path);
  const former = loose.some(isDeleted) ? await change.base().then(loadGraph) : undefined;
  const wasUsed = (path: string): boolean =>
    isDeleted(path) && Boolean(former?.edgesInto(path).length);
  const hint = `If it is a program or a framework loads it, list it under "entries" in ${CONFIG_FILE}. If it is dead, delete it.`;
  return [
    ...ofSettings,
    ...unseenUseSpot(
      loose.filter((path) => isEdited(path) && !wasUsed(path)),
      hint,
    ),
  ];
}

export function unseenUseSpot(paths: string[], hint: string): ScopedSpot[] {
  const [path, ...others] = paths;
  if (path === undefined) return [];
  const more = others.length > 0 ? ` The same goes for ${someOf(others, 2)}.` : '';
  const reason = `Nothing is seen to use this file, and it is no entry point.${more}`;
  return [{ reason, hint, path, around: paths }];
}
