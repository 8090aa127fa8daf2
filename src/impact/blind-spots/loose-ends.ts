import { CONFIG_FILE } from '../../base/own-files.ts';
import { isInside } from '../../base/paths.ts';
import { someOf } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import { unreadSettingSpot } from '../../code/blind-spots/wording.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { incomingOf } from '../../code/links.ts';
import { readTexts } from '../../code/texts.ts';
import { loadTies } from '../../code/ties/all.ts';
import { loadUnreadSettings } from '../../code/unread-settings.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import { hasMain } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { loadStartTest } from '../starts.ts';
import type { ScopedSpot } from './find.ts';
import { loadToolNamingFinder } from './named-by-tools.ts';

/** Code that a runner matches with the sentences of its features. */
const STEPS = /(^|\/)features\/(.*\/)?(step_definitions|steps)\/|\.steps\.\w+$/;

/**
 * One that was edited is a blind spot by itself. Of those that the change only reaches, many are
 * dead or public, so they count only with other evidence.
 */
export async function looseEndSpots(
  change: Change,
  reach: Reach,
  loose: readonly string[],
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
  const isDeletedTest = (path: string): boolean =>
    isTestCode(path) && !project.snapshot.entries.has(path);
  const isDirect = (path: string): boolean =>
    (edited.has(path) && !isDeletedTest(path)) || STEPS.test(path);
  const unused = await withoutAbandoned(change, loose.filter(isDirect));
  const hint = unused.some((path) => project.snapshot.entries.has(path))
    ? `If it is a program or a framework loads it, list it under "entries" in ${CONFIG_FILE}. If it is dead, delete it.`
    : 'If something loaded it by its place, select tests with --safe.';
  return [...ofSettings, ...(await unseenUseSpots(project, unused, hint))];
}

/**
 * A deleted file whose users dropped their imports with it is no loose end, nor is a former entry.
 */
export async function withoutAbandoned(change: Change, paths: string[]): Promise<string[]> {
  const isDeleted = (path: string): boolean => !change.head.snapshot.entries.has(path);
  if (!paths.some(isDeleted)) return paths;
  const base = await change.base();
  const former = incomingOf(await loadGraph(base), await loadTies(base));
  const [isStart, texts] = await Promise.all([
    loadStartTest(base),
    readTexts(base, paths.filter(isDeleted)),
  ]);
  const [wasNamed, isNamed] = await Promise.all([
    loadToolNamingFinder(base),
    loadToolNamingFinder(change.head),
  ]);
  const wasStart = (path: string): boolean =>
    (wasNamed(path) !== undefined && !isNamed(path)) ||
    isStart(path) ||
    hasMain(texts.get(path) ?? '');
  return paths.filter(
    (path) => !isDeleted(path) || (former.edgesInto(path).length === 0 && !wasStart(path)),
  );
}

/** Those that the setting of a tool names have a spot each, which cites it. */
export async function unseenUseSpots(
  project: Project,
  paths: string[],
  hint: string,
): Promise<ScopedSpot[]> {
  if (paths.length === 0) return [];
  const namingOf = await loadToolNamingFinder(project);
  const named = paths.flatMap((file) => {
    const naming = namingOf(file);
    const reason = `This hands ${file} to a tool, and what the tool makes of it is not followed.`;
    return naming ? { reason, hint: 'Select tests with --safe.', ...naming, around: [file] } : [];
  });
  return [
    ...named,
    ...unseenUseSpot(
      paths.filter((file) => !namingOf(file)),
      hint,
    ),
  ];
}

function unseenUseSpot(paths: string[], hint: string): ScopedSpot[] {
  const [path, ...others] = paths;
  if (path === undefined) return [];
  const more = others.length > 0 ? ` The same goes for ${someOf(others, 2)}.` : '';
  const reason = `Nothing is seen to use this file, and it is no entry point.${more}`;
  return [{ reason, hint, path, around: paths }];
}
