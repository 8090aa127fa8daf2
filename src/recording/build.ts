import { realpathSync } from 'node:fs';
import { compareText, memoize, perObject, sortedUnique } from '../base/collections.ts';
import { repositoryPath } from '../base/disk-paths.ts';
import { loadSources } from '../code/sources.ts';
import { loadFunctions } from '../code/symbols.ts';
import { readTexts } from '../code/texts.ts';
import type { Commit } from '../git/repository.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../plugins/languages/all.ts';
import type { FileFunctions } from '../plugins/languages/functions.ts';
import type { Lines, Take } from '../plugins/runners/recorders/take.ts';
import type { Project } from '../project/project.ts';
import type { WrittenFunction } from './compiled.ts';
import { type Compiled, traceBack } from './compiled.ts';
import { onceRunFinder } from './once-run.ts';
import {
  folderHasher,
  type RecordedFile,
  type RecordedTest,
  type Recording,
  shortBlob,
  TOP_LEVEL,
} from './recording.ts';
import { originsOf } from './source-maps.ts';
import { failureOf, type Takes } from './takes.ts';
import { Tally } from './tally.ts';

export interface Built {
  recording: Recording;
  /** The test files that count as not recorded, each with the reason. */
  failed: Map<string, string>;
}

const BUILT_FOLDER = /(^|\/)(dist|build|lib|out)\//;

/** Joins what the recorders saw with the snapshot that the tests ran on. */
export async function buildRecording(
  project: Project,
  { root, commit }: { root: string; commit: Commit },
  { byTest, scripts }: Takes,
): Promise<Built> {
  const { entries } = project.snapshot;
  const inRepository = memoize((file: string) => repositoryPath(root, realPathOf(file)) ?? '..');
  const origins = new Map([...scripts].map(([name, script]) => [name, originsOf(script)]));
  const takes = [...byTest.values()].flat();
  const seen = new Set(
    [
      ...[...scripts.values()].map(({ path }) => path),
      ...[...origins.values()].flatMap((each) => each?.sources.map(({ path }) => path) ?? []),
      ...takes.flatMap(({ lines, linesForAll, linesOnImport }) =>
        Object.keys({ ...lines, ...linesForAll, ...linesOnImport }),
      ),
    ].map(inRepository),
  );
  const present = [...seen].filter((path) => entries.has(path));
  const [tables, texts] = await Promise.all([
    loadFunctions(project, present),
    readTexts(project, present.filter(dialectOf)),
  ]);
  const written = memoize((path: string) =>
    entries.has(path)
      ? {
          path,
          text: texts.get(path) ?? '',
          functions: (tables.get(path) || undefined)?.functions ?? [],
        }
      : undefined,
  );
  const compiled = new Map(
    [...scripts].map(([name, script]): [string, Compiled] => [
      name,
      traceBack(script, origins.get(name), (file) => written(inRepository(file))),
    ]),
  );

  const tally = new Tally();
  const onceRunFor = await onceRunFinder(project, takes, inRepository);
  const functionsIn = perObject((lines: Lines) =>
    Object.entries(lines).flatMap(([file, firstLines]) => {
      const path = inRepository(file);
      const ran = written(path)?.functions.filter(({ line }) => firstLines.includes(line)) ?? [];
      return [TOP_LEVEL, ...ran.map(({ id }) => id)].map((id): WrittenFunction => [path, id]);
    }),
  );
  const count = (take: Take, test: number): string | undefined => {
    let gap = take.gap;
    for (const [name, ranges] of Object.entries(take.scripts ?? {})) {
      const { paths = [], unplaced = [], functionsRun } = compiled.get(name) ?? {};
      const own = scripts.get(name)?.path;
      if (own === undefined || (paths.length === 0 && BUILT_FOLDER.test(inRepository(own))))
        gap ??= 'runs built code that has no source map';
      for (const path of paths) tally.ran(path, TOP_LEVEL, test);
      for (const path of unplaced)
        for (const { id } of written(path)?.functions ?? []) tally.ran(path, id, test);
      for (const [path, id] of functionsRun?.(ranges) ?? []) tally.ran(path, id, test);
    }
    const all = take.lines ? [take.lines, ...onceRunFor(inRepository(take.test))] : [];
    for (const [path, id] of all.flatMap(functionsIn)) tally.ran(path, id, test);
    for (const file of take.read) tally.read(inRepository(file), test);
    for (const file of take.listed) tally.listed(inRepository(file), test);
    return gap;
  };

  const tests: RecordedTest[] = [];
  const failed = new Map<string, string>();
  for (const [file, runs] of [...byTest].sort(([a], [b]) => compareText(a, b))) {
    const path = inRepository(file);
    const failure = failureOf(runs);
    if (!entries.has(path)) continue;
    if (failure) {
      failed.set(path, failure);
      continue;
    }
    const gap = runs.map((take) => count(take, tests.length)).find(Boolean);
    const sharesModules = runs.some((take) => take.sharesModules);
    tests.push({ path, ...(gap && { gap }), ...(sharesModules && { sharesModules }) });
  }
  for (const [path, id] of takes.flatMap(({ sharedLines = {} }) => functionsIn(sharedLines)))
    tally.shared(path, id);

  const files = await describeFiles(project, tests, tally, tables);
  return {
    recording: {
      commit: commit.id,
      time: commit.time,
      tests,
      files,
      folders: tally.folders(await folderHasher(project)),
    },
    failed,
  };
}

async function describeFiles(
  project: Project,
  tests: readonly RecordedTest[],
  tally: Tally,
  tables: ReadonlyMap<string, FileFunctions | false>,
): Promise<Recording['files']> {
  const languages = new Set(tests.map(({ path }) => languageOf(path)));
  const testPaths = new Set(tests.map(({ path }) => path));
  const sources = [...(await loadSources(project)).files.keys()].filter((path) =>
    languages.has(languageOf(path)),
  );
  const described = sortedUnique([...sources, ...testPaths, ...tally.paths()]).flatMap(
    (path): [string, RecordedFile][] => {
      const entry = project.snapshot.entries.get(path);
      if (!entry) return [];
      const table = tables.get(path);
      // A test's own functions tell nothing: it runs whenever it changes.
      const isMeasured =
        table && tally.wasLoaded(path) && !(testPaths.has(path) && isTestCode(path));
      return [
        [
          path,
          { blob: shortBlob(entry.id), ...tally.usesOf(path, isMeasured ? table : undefined) },
        ],
      ];
    },
  );
  return Object.fromEntries(described);
}

/** A runner may name a file through a link, or by a name that no file has. */
function realPathOf(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}
