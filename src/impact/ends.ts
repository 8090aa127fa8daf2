import type { DarkImport } from '../code/blind-spots/dark-imports.ts';
import { loadDarkImports } from '../code/blind-spots/dark-imports.ts';
import { loadSources } from '../code/sources.ts';
import { loadTests } from '../code/testing/tests.ts';
import { readTexts } from '../code/texts.ts';
import { isProgram } from '../map/entry-points.ts';
import { isNamedAsTest, isProduct, isTestCode } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { isToolSetting } from '../plugins/tool-settings.ts';
import type { Project } from '../project/project.ts';
import type { Reach } from './reach.ts';
import { loadStartTest } from './starts.ts';
import { testOfSnapshot } from './tests/snapshots.ts';

/** The files that a change reaches at run time, and that nothing is seen to use. */
export interface Ends {
  all: string[];
  /**
   * The source files among them at which nothing is known to start. Either they are dead, or
   * something loads them in a way that is not known.
   */
  loose: string[];
}

/** Docs, examples and tools have no tests. */
export function isInEarnest(path: string): boolean {
  return (
    isProduct(path) ||
    isTestCode(path) ||
    (!dialectOf(path) && isProduct(path.replace(/templates\//g, '')))
  );
}

export async function findEnds(project: Project, { steps, incoming }: Reach): Promise<Ends> {
  const [{ skipReason }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const running = new Set(steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])));
  const all = [...running].filter(
    (path) =>
      isInEarnest(path) &&
      !skipReason(path) &&
      !testOfSnapshot(path, tests.files) &&
      !(tests.files.has(path) || tests.setUp.has(path) || isNamedAsTest(path)) &&
      incoming.edgesInto(path).length === 0,
  );
  const unused = all.filter((path) => dialectOf(path) && !isToolSetting(path));
  if (unused.length === 0) return { all, loose: [] };

  const [isStart, dark, texts] = await Promise.all([
    loadStartTest(project),
    loadDarkImports(project),
    readTexts(project, unused),
  ]);
  // An import that may mean the file says more than the bare fact that no user is seen.
  const leadsOn = ({ isBuilt, from }: DarkImport): boolean =>
    !isBuilt || tests.files.has(from) || incoming.edgesInto(from).length > 0;
  const isExplained = (path: string): boolean =>
    isStart(path) || hasMain(texts.get(path) ?? '') || dark.into(new Set([path])).some(leadsOn);
  return { all, loose: unused.filter((path) => !isExplained(path)) };
}

export function hasMain(text: string): boolean {
  return (
    isProgram(text) ||
    /^(await |void )?(main|run|start)\(\)/m.test(text) ||
    /\b(void|int|Task|fn|func) [mM]ain\(|\bprocess\.(argv|exit)\b/.test(text)
  );
}

/** A file that only passes names on does nothing that a test could notice. */
export function withOwnCode(paths: readonly string[], { steps }: Reach): string[] {
  const acting = new Set(
    steps.flatMap(({ path, kind, previous }) => (kind === 'declaration' || !previous ? path : [])),
  );
  return paths.filter((path) => acting.has(path));
}
