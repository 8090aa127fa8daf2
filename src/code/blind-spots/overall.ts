import { groupBy } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { count } from '../../base/wording.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { lacksImports, languageNameOf } from '../../plugins/languages/all.ts';
import type { UnreadSetting } from '../../plugins/settings/settings.ts';
import type { Project } from '../../project/project.ts';
import { loadSources } from '../sources.ts';
import { loadUnreadSettings } from '../unread-settings.ts';
import { darkImportSpots, loadDarkImports } from './dark-imports.ts';

export function plainSpot({ reason, hint, path, line }: BlindSpot): BlindSpot {
  return { reason, hint, ...(path !== undefined && { path }), ...(line !== undefined && { line }) };
}

/** One for each language among these files whose imports are not read. */
export function unreadLanguageSpots(paths: readonly string[]): BlindSpot[] {
  const unread = paths.filter((path) => lacksImports(languageNameOf(path)));
  return [...groupBy(unread, languageNameOf)].map(([language, files]) => ({
    reason: `Imports in ${language} are not read, so the links of ${count(files.length, 'file')} are unknown.`,
    hint: `Rely on the ${language} build and its whole test suite for these.`,
    path: files[0],
  }));
}

/** Where the product's graph as a whole lacks edges. */
export async function graphBlindSpots(project: Project): Promise<BlindSpot[]> {
  const [dark, { skipReason }] = await Promise.all([
    loadDarkImports(project),
    loadSources(project),
  ]);
  const hiding = dark.filter(({ from, candidates }) => isProduct(from) && candidates().length > 0);
  const unread = [...project.snapshot.entries.keys()].filter(
    (path) => lacksImports(languageNameOf(path)) && isProduct(path) && !skipReason(path),
  );
  return [...darkImportSpots(hiding).map(plainSpot), ...unreadLanguageSpots(unread.sort())];
}

/** What a report on the whole repository cannot see. */
export async function repositoryBlindSpots(project: Project): Promise<BlindSpot[]> {
  const [ofGraph, { files }, unread] = await Promise.all([
    graphBlindSpots(project),
    loadSources(project),
    loadUnreadSettings(project),
  ]);
  const computed = [...files]
    .filter(([path]) => isProduct(path))
    .flatMap(([path, { computedImports }]) => computedImports.map((line) => ({ path, line })));
  const [first] = computed;
  const ofComputed = first && {
    reason: `The target of ${count(computed.length, 'import')} is computed as the program runs.`,
    hint: COMPUTED_HINT,
    ...first,
  };
  return [...ofGraph, ...unread.map(unreadSettingSpot), ...(ofComputed ? [ofComputed] : [])];
}

export const COMPUTED_HINT =
  'Spell out the targets, or at least their folder, in the import. `toolkit graph` lists such imports.';

const SUBJECTS = { aliases: 'aliases', tests: 'patterns for tests', 'set-up': 'set-up files' };

export function unreadSettingSpot({ path, line, subject }: UnreadSetting): BlindSpot {
  return {
    reason: `Only running this config would tell its ${SUBJECTS[subject]}.`,
    hint:
      subject === 'aliases'
        ? `Write them as constants, or repeat them under "aliases" in ${CONFIG_FILE}.`
        : 'Write them as constants.',
    path,
    line,
  };
}
