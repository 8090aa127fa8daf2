import { distinct, sortedUnique } from '../../base/collections.ts';
import { childOf } from '../../base/paths.ts';
import type { RunSuite, ServedRules } from '../../plugins/settings/settings.ts';
import type { ToolCode } from '../../plugins/settings/tool.ts';
import type { Project } from '../../project/project.ts';
import { loadSurroundings } from '../graph/surroundings.ts';
import { loadConfigFiles } from './config-files.ts';
import { type Evaluated, evaluateEach } from './constants.ts';
import { type Reading, readStart } from './read-start.ts';
import type { Settings } from './settings.ts';
import { findStarts, hasUnknownRunner, hasUsualName, type Start } from './starts.ts';

export type ReadStart = Evaluated<Reading & { start: Start; code: ToolCode }>;

/** For a runner whose config is not read. */
const TAKES_ALL: ToolCode = { read: ({ testsFolder }) => ({ suites: [anyTestsIn(testsFolder)] }) };

function anyTestsIn(folder: string): RunSuite {
  return {
    folder,
    include: [],
    exclude: [],
    isDefault: true,
    isPartial: true,
    setUp: [],
    configs: [],
  };
}

export async function readStarts(
  project: Project,
  isWanted: (start: Start) => boolean = () => true,
): Promise<ReadStart[]> {
  const [configFiles, { surroundings }] = await Promise.all([
    loadConfigFiles(project),
    loadSurroundings(project),
  ]);
  const starts = await Promise.all(
    findStarts(configFiles, surroundings)
      .filter(isWanted)
      .map(async (start) => ({ start, code: (await start.tool.load?.()) ?? TAKES_ALL })),
  );
  return evaluateEach(project, starts, ({ start, code }, files) => ({
    start,
    code,
    ...readStart(start, code, files, surroundings.packages),
  }));
}

export async function readSettings(project: Project): Promise<Settings> {
  const [all, { packages }] = await Promise.all([readStarts(project), loadConfigFiles(project)]);
  const read = all.filter((one) => !isOnlyBase(one, all));
  const suites = read.flatMap(({ result, inputs }) =>
    result.suites.map((suite) => ({ ...suite, configs: inputs })),
  );
  const unknown = packages
    .filter(hasUnknownRunner)
    .map(({ folder }) => ({ ...anyTestsIn(folder), configs: [childOf(folder, 'package.json')] }));
  return {
    inputs: sortedUnique(all.flatMap(({ inputs }) => inputs)),
    isComplete: all.every(({ isComplete }) => isComplete),
    rules: withoutIdle(distinct(read.flatMap(({ result }) => result.rules))),
    suites: distinct([...suites, ...unknown]),
    unread: distinct(read.flatMap(({ result }) => result.unread)),
  };
}

/** A config that others build on, such as `jest.base.config.js`, is never run by itself. */
function isOnlyBase({ result: { start } }: ReadStart, all: ReadStart[]): boolean {
  if (start.args || hasUsualName(start.path)) return false;
  return all.some(
    ({ result, inputs }) =>
      result.start.tool === start.tool &&
      result.start.path !== start.path &&
      inputs.includes(start.path),
  );
}

/** Rules that say nothing matter only where they keep those of an outer config away. */
function withoutIdle(all: ServedRules[]): ServedRules[] {
  const speaks = ({ aliases, roots, moduleFolders, extensions }: ServedRules): boolean =>
    [aliases, roots, moduleFolders, extensions].some((list) => list?.length);
  const speaking = all.filter(speaks);
  return all.filter(
    (rules) =>
      speaks(rules) ||
      speaking.some(({ tool, home }) => tool === rules.tool && home !== rules.home),
  );
}
