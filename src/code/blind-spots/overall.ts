import type { BlindSpot } from '../../base/findings.ts';
import { count } from '../../base/wording.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { lacksImports, languageNameOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import { loadSources } from '../sources.ts';
import { loadUnreadSettings } from '../unread-settings.ts';
import { loadDarkImports } from './dark-imports.ts';
import {
  COMPUTED_HINT,
  darkImportSpot,
  darkImportSpots,
  plainSpot,
  unreadLanguageSpots,
  unreadSettingSpot,
} from './wording.ts';

/** Where the product's graph as a whole lacks edges. */
export async function graphBlindSpots(project: Project): Promise<BlindSpot[]> {
  const [dark, { skipReason }] = await Promise.all([
    loadDarkImports(project),
    loadSources(project),
  ]);
  const hiding = dark.hidingEdges().filter(({ from }) => isProduct(from));
  const unread = [...project.snapshot.entries.keys()].filter(
    (path) => lacksImports(languageNameOf(path)) && isProduct(path) && !skipReason(path),
  );
  return [...darkImportSpots(hiding).map(plainSpot), ...unreadLanguageSpots(unread.sort())];
}

/** What a report on the whole repository cannot see. */
export async function repositoryBlindSpots(project: Project): Promise<BlindSpot[]> {
  const [ofGraph, dark, { files }, unread] = await Promise.all([
    graphBlindSpots(project),
    loadDarkImports(project),
    loadSources(project),
    loadUnreadSettings(project),
  ]);
  const computed = [...files]
    .filter(([path]) => isProduct(path))
    .flatMap(([path, { computedImports }]) => computedImports.map((line) => ({ path, line })));
  const [place] = computed;
  const ofComputed = place && {
    reason: `The target of ${count(computed.length, 'import')} is computed as the program runs.`,
    hint: COMPUTED_HINT,
    ...place,
  };
  const hiding = new Set(dark.hidingEdges());
  const [first, ...unplaced] = dark.all.filter((item) => isProduct(item.from) && !hiding.has(item));
  return [
    ...ofGraph,
    ...(first ? [plainSpot(darkImportSpot([first, ...unplaced]))] : []),
    ...unread.map(unreadSettingSpot),
    ...(ofComputed ? [ofComputed] : []),
  ];
}
