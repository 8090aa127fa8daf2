import { digest } from '../../base/hash.ts';
import type { RunSuite, ServedRules, UnreadSetting } from '../../plugins/settings/settings.ts';
import { type Project, perProject } from '../../project/project.ts';
import { loadSurroundingsKey } from '../graph/surroundings.ts';
import { loadConfigFiles } from './config-files.ts';

/** What the configs of bundlers and of JavaScript's test runners say. */
export interface Settings {
  /** The files that it was read from. */
  inputs: string[];
  /** False where a partial clone lacks one of them. */
  isComplete: boolean;
  rules: ServedRules[];
  suites: RunSuite[];
  unread: UnreadSetting[];
}

/**
 * Reading depends only on the surroundings and on the files that it asks for. So the last reading's
 * inputs tell under which key to look, and a warm run evaluates nothing.
 */
export const loadSettings: (project: Project) => Promise<Settings> = perProject(async (project) => {
  const { twin, config, cache } = project;
  if (twin?.project.config === config) {
    const shared = await loadSettings(twin.project);
    if (!shared.inputs.some((path) => twin.differing.has(path))) return shared;
  }
  const { key } = await loadSurroundingsKey(project);
  const lastInputs = cache.table<string[]>('settings-inputs', 20);
  const table = cache.table<Settings>('settings', 20);
  const keyOf = (inputs: string[]): string =>
    digest(key, ...inputs.map((path) => `${path} ${project.snapshot.entries.get(path)?.id}`));
  const inputs = lastInputs.get(key);
  const stored = inputs && table.get(keyOf(inputs));
  if (stored) return stored;

  const settings = await (await import('./read-settings.ts')).readSettings(project);
  if (!settings.isComplete) return settings;
  lastInputs.set(key, settings.inputs);
  table.set(keyOf(settings.inputs), settings);
  return settings;
});

/** The part that decides where imports lead, with a key that is the same wherever it is. */
export const loadModuleRules = perProject(
  async (project): Promise<{ rules: ServedRules[]; key: string }> => {
    const { mayResolve } = await loadConfigFiles(project);
    const rules = mayResolve ? (await loadSettings(project)).rules : [];
    return { rules, key: digest(JSON.stringify(rules)) };
  },
);
