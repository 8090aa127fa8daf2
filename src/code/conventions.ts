import { dialectOf } from '../plugins/languages/all.ts';
import { isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import type { Resolution } from '../plugins/languages/resolution.ts';
import type { Project } from '../project/project.ts';
import type { Results } from './parsers/job.ts';
import { readSources } from './readings.ts';

/** For those of `paths` that are scripts. */
export async function readScripts<Read extends 'freeNames' | 'toolRequests' | 'declaredGlobals'>(
  project: Project,
  paths: Iterable<string>,
  read: Read,
): Promise<(path: string) => Results[Read] | undefined> {
  const scripts = [...new Set(paths)].filter((path) => isScriptDialect(dialectOf(path)));
  const byPath = await readSources(project, scripts, read);
  return (path) => byPath.get(path);
}

/** The one file of the repository that an import leads to, with its letter case right. */
export function fileOf(resolution: Resolution): string | undefined {
  if (resolution.outcome !== 'found' || resolution.wrongCase) return undefined;
  return resolution.file ?? resolution.declaration;
}
