import { dialectOf } from '../plugins/languages/all.ts';
import type { LiteralSettings } from '../plugins/languages/conventions.ts';
import { isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import type { Resolution } from '../plugins/languages/resolution.ts';
import { deriveSlots } from '../project/cache/by-blob.ts';
import type { Project } from '../project/project.ts';
import type { Results } from './parsers/job.ts';
import { readSource, startParser } from './parsers/read.ts';
import { entriesAt, loadSources } from './sources.ts';

/** For those of `paths` that are scripts. A cached value is parsed only when it is asked for. */
export async function readScripts<Read extends 'freeNames' | 'toolRequests' | 'literalSettings'>(
  project: Project,
  paths: Iterable<string>,
  read: Read,
): Promise<(path: string) => Results[Read] | undefined> {
  const { files, generated } = await loadSources(project);
  const scripts = [...new Set(paths)].filter(
    (path) => isScriptDialect(dialectOf(path)) && (files.has(path) || generated.has(path)),
  );
  if (scripts.length === 0) return () => undefined;
  const slots = await deriveSlots(project.snapshot, entriesAt(project, scripts), {
    table: project.cache.table<Results[Read]>(read),
    variant: ({ path }) => dialectOf(path) ?? '',
    prepare() {
      startParser();
      return (content, language) => readSource({ read, language, content });
    },
  });
  const byPath = new Map(scripts.map((path, at) => [path, slots[at]]));
  return (path) => byPath.get(path)?.value;
}

/** The one way by which conventions learn what a config says. */
export function loadLiteralSettings(
  project: Project,
  configs: Iterable<string>,
): Promise<(config: string) => LiteralSettings | undefined> {
  return readScripts(project, configs, 'literalSettings');
}

/** The one file of the repository that an import leads to, with its letter case right. */
export function fileOf(resolution: Resolution): string | undefined {
  if (resolution.outcome !== 'found' || resolution.wrongCase) return undefined;
  return resolution.file ?? resolution.declaration;
}
