import type { Warning } from '../../base/findings.ts';
import type { Content, Files } from '../../plugins/constants/evaluation.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import { scriptResolver } from '../../plugins/languages/javascript/resolve/resolver.ts';
import type { LanguageResolver } from '../../plugins/languages/resolver.ts';
import type { Project } from '../../project/project.ts';
import { loadSurroundings } from '../graph/surroundings.ts';
import { readManifests } from '../manifests.ts';
import { readEntries } from '../readings.ts';
import { isDataFile } from './config-files.ts';

export interface Evaluated<Result> {
  result: Result;
  /** The files whose content was asked for. */
  inputs: string[];
  /** False where a partial clone lacks one of them, so that the result must not be stored. */
  isComplete: boolean;
}

interface Options {
  /** The default is the one for scripts, without the aliases of configs. */
  resolver?: LanguageResolver;
  /** The files to read before the first round, which saves rounds. */
  likely?: string[];
}

/** Each round follows imports one step further. */
const MOST_ROUNDS = 24;

/**
 * Runs `work` on each item, with the files that the evaluator of constants needs. The evaluator
 * cannot wait for a parser, so an item that asks for a file not yet read is run again once it is.
 */
export async function evaluateEach<Item, Result>(
  project: Project,
  items: readonly Item[],
  work: (item: Item, files: Files) => Result,
  { resolver: given, likely = [] }: Options = {},
): Promise<Evaluated<Result>[]> {
  const { surroundings } = await loadSurroundings(project);
  const resolver = given ?? scriptResolver(surroundings);
  const contents = new Map<string, Content | undefined>();
  const absent = new Set<string>();
  const attempt = (item: Item): Evaluated<Result> => {
    const inputs = new Set<string>();
    const result = work(item, {
      tree: surroundings.tree,
      resolve(from, specifier) {
        const found = resolver.resolve(from, { specifier });
        return found.outcome === 'found' ? found.file : undefined;
      },
      read(path) {
        inputs.add(path);
        return contents.get(path);
      },
    });
    return {
      result,
      inputs: [...inputs],
      isComplete: ![...inputs].some((path) => absent.has(path)),
    };
  };

  const readInto = async (paths: string[]): Promise<void> => {
    const read = await readContents(project, paths, absent);
    for (const path of paths) contents.set(path, read.get(path));
  };
  if (likely.length > 0) await readInto(likely);
  let runs = items.map((item) => ({ item, ...attempt(item) }));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const missing = new Set(
      runs.flatMap(({ inputs }) => inputs).filter((path) => !contents.has(path)),
    );
    if (missing.size === 0) break;
    await readInto([...missing]);
    runs = runs.map((run) =>
      run.inputs.some((path) => missing.has(path)) ? { ...run, ...attempt(run.item) } : run,
    );
  }
  return runs;
}

async function readContents(
  project: Project,
  paths: string[],
  absent: Set<string>,
): Promise<Map<string, Content>> {
  const entries = paths
    .flatMap((path) => project.snapshot.entries.get(path) ?? [])
    .filter(({ kind }) => kind === 'file');
  const problems: Warning[] = [];
  const [programs, data] = await Promise.all([
    readEntries(
      project,
      entries.filter(({ path }) => dialectOf(path)),
      'constants',
    ),
    readManifests(
      project,
      entries.filter(({ path }) => isDataFile(path)),
      problems,
    ),
  ]);
  for (const { path } of entries)
    if ((dialectOf(path) || isDataFile(path)) && !programs.has(path) && !data.has(path))
      absent.add(path);
  const contents = new Map<string, Content>();
  for (const [path, program] of programs) if (program) contents.set(path, { program });
  for (const [path, value] of data)
    if (!problems.some((problem) => problem.path === path)) contents.set(path, { data: value });
  return contents;
}
