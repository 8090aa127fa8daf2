import { firstOf } from '../../base/collections.ts';
import { childOf, joinPath } from '../../base/paths.ts';
import type { Evaluation } from '../constants/evaluation.ts';
import {
  absolutePath,
  Fields,
  itemsOf,
  mapOptions,
  repositoryPath,
  textsOf,
  Unknown,
  type Value,
} from '../constants/value.ts';
import type { Packages } from '../ecosystems/npm/packages.ts';
import type { UnreadSetting } from './settings.ts';

/** A config as a tool would get it. */
export interface Config {
  path: string;
  folder: string;
  /** The folder in which the tool is started. */
  cwd: string;
  /** Whether a script says so. Otherwise `cwd` is that of the config's package. */
  isStarted: boolean;
  /** The nearest folder with tests at or above the config, within its package. */
  testsFolder: string;
  value: Value;
  /** The words after the command in the script that starts the tool. */
  args: string[];
  packages: Packages;
  evaluation: Evaluation;
  /** Another config, which this one names. */
  open(path: string): Config;
  noteUnread(subject: UnreadSetting['subject'], unknown: Unknown): void;
}

type Subject = UnreadSetting['subject'];

/** The items of a setting that are known. The others are noted. */
export function knownItems(config: Config, subject: Subject, value: Value): Value[] {
  return itemsOf(value).filter((item) => {
    if (item instanceof Unknown) config.noteUnread(subject, item);
    return !(item instanceof Unknown);
  });
}

export function knownTexts(config: Config, subject: Subject, value: Value): string[] {
  return textsOf(knownItems(config, subject, value));
}

export function hasUnknown(...values: Value[]): boolean {
  return values.flatMap(itemsOf).some((item) => item instanceof Unknown);
}

/**
 * Like `fieldAt`, but for a key that is seldom set: a spread that is unknown is taken to lack it.
 */
export function writtenAt(value: Value, key: string): Value {
  return mapOptions(value, (option) => (option instanceof Fields ? option.get(key) : undefined));
}

/** A path of the repository, for one that is absolute or starts at `folder`. */
export function pathFrom(folder: string, written: string): string {
  return joinPath('', repositoryPath(written) ?? childOf(folder, written));
}

export function absoluteFrom(folder: string, written: string): string {
  return absolutePath(pathFrom(folder, written));
}

/** The folder that a setting such as `root` names, if it is known. */
export function folderAt(value: Value, from: string): string | undefined {
  const [written] = textsOf(value);
  return written === undefined ? undefined : pathFrom(from, written);
}

/** The file that a setting names by its path or as a module. Undefined for an installed one. */
export function fileNamed(config: Config, written: string, folder: string): string | undefined {
  const { files } = config.evaluation;
  const byPath = firstOf([folder, config.folder, config.cwd], (start) =>
    files.resolve('_.js', `./${pathFrom(start, written)}`),
  );
  return byPath ?? files.resolve(config.path, written);
}
