import { digest } from '../../base/hash.ts';
import { type Project, perProject } from '../../project/project.ts';
import { loadModuleRules } from '../settings/settings.ts';
import { loadSurroundingsKey } from './surroundings.ts';

/**
 * What resolution depends on: every path, the content of the manifests and links, and what the
 * configs of bundlers say of modules. An edit to such a config that says nothing new keeps it.
 */
export interface Layout {
  key: string;
  /** In an order that is the same wherever `key` is. */
  paths: string[];
}

export const loadLayout = perProject(async (project): Promise<Layout> => {
  const [{ key, paths }, rules] = await Promise.all([
    loadSurroundingsKey(project),
    loadModuleRules(project),
  ]);
  return { key: digest(key, rules.key), paths };
});

/** Whether the configs of bundlers and runners say the same of modules in both. */
export async function haveSameModuleRules(one: Project, other: Project): Promise<boolean> {
  const [first, second] = await Promise.all([loadModuleRules(one), loadModuleRules(other)]);
  return first.key === second.key;
}
