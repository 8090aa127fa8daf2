import { increment, ranked } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import { count } from '../../base/wording.ts';
import { dialectOf, lacksImports, languageNameOf } from '../../plugins/languages/all.ts';
import { loadMarkings } from '../../project/markings.ts';
import { perCode, perLayout } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import { loadSources, planReading } from '../sources.ts';
import { loadResolver } from './resolver.ts';

/** What could not be read on the way to the graph. */
export const loadReadingWarnings = perCode(async (project): Promise<Warning[]> => {
  const [sources, packages, resolver] = await Promise.all([
    loadSources(project),
    loadPackages(project),
    loadResolver(project),
  ]);
  return [
    ...packages.warnings,
    ...resolver.warnings.filter(({ path }) => !sources.skipReason(path ?? '')),
    ...sources.warnings,
  ];
});

/** Below this share of the code, such files are a side matter that only `graph` mentions. */
const NOTABLE_SHARE = 0.25;

export const loadLanguageWarnings = perLayout(async (project): Promise<Warning[]> => {
  const [{ wanted }, markingOf] = await Promise.all([planReading(project), loadMarkings(project)]);
  const counts = new Map<string, number>();
  let code = wanted.length;
  for (const path of project.snapshot.entries.keys()) {
    const language = languageNameOf(path);
    if (
      !language ||
      !lacksImports(language) ||
      (markingOf(path) ?? 'hand-written') !== 'hand-written'
    )
      continue;
    increment(counts, language);
    if (!dialectOf(path)) code += 1;
  }
  return ranked(counts).map(([language, files]) => ({
    message: `Imports in ${language} are not read, so cycles and dependents are unknown for ${count(files, 'file')}.`,
    ...(files < code * NOTABLE_SHARE && { routine: true }),
  }));
});
