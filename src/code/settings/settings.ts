import { digest } from '../../base/hash.ts';
import type { RunSuite, ServedRules, UnreadSetting } from '../../plugins/settings/settings.ts';
import { type Project, perProject } from '../../project/project.ts';
import { loadConfigFiles } from './config-files.ts';
import { type FromConfigs, storedEvaluation } from './stored.ts';

/** What the configs of bundlers and of JavaScript's test runners say. */
export interface Settings extends FromConfigs {
  rules: ServedRules[];
  suites: RunSuite[];
  unread: UnreadSetting[];
}

export const loadSettings: (project: Project) => Promise<Settings> = perProject(async (project) => {
  const { twin, config } = project;
  if (twin?.project.config === config) {
    const shared = await loadSettings(twin.project);
    if (!shared.inputs.some((path) => twin.differing.has(path))) return shared;
  }
  return storedEvaluation(project, 'settings', [], async () =>
    (await import('./read-settings.ts')).readSettings(project),
  );
});

/** The part that decides where imports lead, with a key that is the same wherever it is. */
export const loadModuleRules = perProject(
  async (project): Promise<{ rules: ServedRules[]; key: string }> => {
    const { mayResolve } = await loadConfigFiles(project);
    const rules = mayResolve ? (await loadSettings(project)).rules : [];
    return { rules, key: digest(JSON.stringify(rules)) };
  },
);
