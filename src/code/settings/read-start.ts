import { commonFolder, folderOf, foldersUpFrom, isInside, nameOf } from '../../base/paths.ts';
import { type Evaluation, type Files, isGivingUp } from '../../plugins/constants/evaluation.ts';
import { defaultExportOf, startEvaluation } from '../../plugins/constants/modules.ts';
import { configIn } from '../../plugins/constants/tool-library.ts';
import { fieldAt, repositoryPath, Unknown, type Value } from '../../plugins/constants/value.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import { isInstalled, isTestCode } from '../../plugins/file-roles.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import type { Config } from '../../plugins/settings/config.ts';
import type {
  ModuleRules,
  RunSuite,
  ServedRules,
  UnreadSetting,
} from '../../plugins/settings/settings.ts';
import type { ToolCode } from '../../plugins/settings/tool.ts';
import type { Start } from './starts.ts';

export interface Reading {
  /** The config, as the tool would get it. */
  value: Value;
  rules: ServedRules[];
  suites: RunSuite[];
  unread: UnreadSetting[];
}

export function readStart(start: Start, code: ToolCode, files: Files, packages: Packages): Reading {
  const { tool, path, cwd } = start;
  const evaluation = startEvaluation(files, cwd);
  const unread: UnreadSetting[] = [];
  const served = start.args ? cwd : testsFolderOf(path, files, packages);
  const noteUnread: Config['noteUnread'] = (subject, { at }) => {
    unread.push({ ...at, subject, folder: subject === 'aliases' ? cwd : served });
  };
  const configAt = (file: string, value: Value): Config => ({
    path: file,
    folder: folderOf(file),
    cwd,
    isStarted: file === path && start.args !== undefined,
    testsFolder: testsFolderOf(file, files, packages),
    value,
    args: (file === path && start.args) || [],
    packages,
    evaluation,
    open: (other) => configAt(other, configValue(other, start, evaluation)),
    noteUnread,
  });
  const read = (value: Value): Reading => {
    const { rules = [], suites = [] } = code.read(configAt(path, value));
    const isRunner = RUNNERS.some((runner) => runner === tool);
    return {
      value,
      rules: rules.map((part) => servedRules(part, start)),
      suites: isRunner
        ? suites.map((suite) => ({ ...suite, runner: tool.title, configs: [] }))
        : [],
      unread,
    };
  };

  try {
    return read(configValue(path, start, evaluation));
  } catch (error) {
    if (!isGivingUp(error)) throw error;
    Object.assign(evaluation, startEvaluation(files, cwd));
    return read(new Unknown({ path, line: 1 }));
  }
}

function configValue(path: string, { tool }: Start, evaluation: Evaluation): Value {
  const exported = defaultExportOf(path, evaluation);
  if (nameOf(path) !== 'package.json') return configIn(exported, { path, line: 1 });
  return tool.manifestField && fieldAt(exported, tool.manifestField);
}

/** A config may sit in a folder of its own, such as `config/`. */
function testsFolderOf(config: string, { tree }: Files, packages: Packages): string {
  const limit = packages.around(folderOf(config))[0]?.folder ?? '';
  const isTest = (path: string): boolean => !path.includes('.config.') && isTestCode(path);
  return (
    [...foldersUpFrom(folderOf(config))].find(
      (folder) => folder === limit || tree.filesIn(folder).some(isTest),
    ) ?? limit
  );
}

function servedRules(rules: ModuleRules, { tool, path, cwd, args }: Start): ServedRules {
  const home = rules.home ?? folderOf(path);
  const targets = rules.aliases
    .flatMap(({ targets }) => targets.flatMap((target) => repositoryPath(target) ?? []))
    .concat(rules.roots ?? [])
    .filter((target) => isInside(cwd, `${target}/`) && !isInstalled(`${target}/`));
  const servesPackage = !rules.home && (args !== undefined || Boolean(rules.moduleFolders?.length));
  const reached = rules.isCumulative ? [] : [...targets, ...(servesPackage ? [cwd] : [])];
  const reach = reached.map((target) => `${target}/`).reduce(commonFolder, home);
  return { ...rules, tool: tool.title, home, reach };
}
