import { compareText } from '../base/collections.ts';
import { isFixture } from '../plugins/file-roles.ts';
import type { UnreadSetting } from '../plugins/settings/settings.ts';
import { perProject } from '../project/project.ts';
import { loadSettings } from './settings/settings.ts';
import { loadPythonSuites } from './testing/python-suites.ts';

/** The settings that only running a config would tell, in order of place. */
export const loadUnreadSettings = perProject(async (project): Promise<UnreadSetting[]> => {
  const read = await Promise.all([loadSettings(project), loadPythonSuites(project)]);
  return read
    .flatMap(({ unread }) => unread)
    .filter(({ path }) => !isFixture(path))
    .sort((a, b) => compareText(a.path, b.path) || a.line - b.line);
});
