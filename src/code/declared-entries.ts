import { configPathTest } from '../base/globs.ts';
import type { Project } from '../project/project.ts';
import { loadSources } from './sources.ts';

/** The source files that `entries` in the config names: they are started, or imported by users. */
export async function declaredEntries(project: Project): Promise<string[]> {
  const { entries } = project.config;
  if (entries.length === 0) return [];
  const { files } = await loadSources(project);
  return [...files.keys()].filter(configPathTest(entries)).sort();
}
