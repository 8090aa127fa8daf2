// What the readers of the runners' configs share.

import { commonFolder, pathWithin } from '../../base/paths.ts';
import { Choice, optionsOf, repositoryPath, type Value } from '../constants/value.ts';
import {
  type Config,
  fileNamed,
  hasUnknown,
  knownItems,
  knownTexts,
  pathFrom,
} from '../settings/config.ts';
import type { Alias, FilePattern, Suite } from '../settings/settings.ts';

export type ReadPattern = (written: string) => FilePattern | FilePattern[];

/** The folder stays apart, since a name such as `[id]` in it is no pattern. */
export function globIn(base: string, written: string): FilePattern {
  const full = pathFrom(base, written);
  const folder = commonFolder(base, full);
  return { folder, glob: pathWithin(folder, full) || '**' };
}

/** For a word that names a file, a glob, or a folder in which `within` is meant. */
export function pathOrGlob(config: Config, written: string, within: string): FilePattern[] {
  const { tree, resolve } = config.evaluation.files;
  const path = pathFrom(config.cwd, written);
  if (tree.hasFolder(path)) return [{ folder: path, glob: within }];
  return [
    globIn(config.cwd, written),
    ...(resolve('_.js', `./${path}`) ? [globIn(config.cwd, `${written}.*`)] : []),
  ];
}

function patternsOf(items: Value[], read: ReadPattern): FilePattern[] {
  return items.flatMap((item) => {
    if (item instanceof RegExp) return { source: item.source, flags: item.flags };
    return typeof item === 'string' ? read(item) : [];
  });
}

/** What is excluded only under some condition may still run. */
function certainItems(value: Value): Value[] {
  return [value].flat().filter((item) => !(item instanceof Choice));
}

interface Selection {
  include: Value;
  exclude?: Value;
  /** What the runner takes where `include` is not set. */
  usual: FilePattern[];
  read: ReadPattern;
  readExcluded?: ReadPattern;
}

export function selectionOf(
  config: Config,
  { include, exclude, usual, read, readExcluded = read }: Selection,
): Pick<Suite, 'include' | 'exclude' | 'isDefault' | 'isPartial'> {
  const isNegated = (item: Value): item is string =>
    typeof item === 'string' && /^!(?!\()/.test(item);
  const wanted = knownItems(config, 'tests', include).filter((item) => !isNegated(item));
  const negated = certainItems(include)
    .filter(isNegated)
    .map((text) => text.slice(1));
  const isPartial = hasUnknown(include);
  const isDefault =
    wanted.length === 0 && (isPartial || negated.length > 0 || !Array.isArray(include));
  return {
    include: [
      ...patternsOf(wanted, read),
      ...(isDefault || optionsOf(include).includes(undefined) ? usual : []),
    ],
    exclude: [...patternsOf(negated, read), ...patternsOf(certainItems(exclude), readExcluded)],
    isDefault,
    isPartial,
  };
}

/** The files of the repository that these settings name. */
export function setUpFiles(config: Config, folder: string, ...settings: Value[]): string[] {
  return settings
    .flatMap((setting) => knownTexts(config, 'set-up', setting))
    .flatMap((written) => fileNamed(config, written, folder) ?? []);
}

/** No import leads to a mock that an alias puts in, so it counts as set-up. */
export function standInFiles(config: Config, aliases: Alias[]): string[] {
  const { tree, resolve } = config.evaluation.files;
  return aliases
    .flatMap(({ isStandIn, targets }) => (isStandIn ? targets : []))
    .flatMap((target) => {
      const [start] = repositoryPath(target)?.split('$') ?? [];
      if (start === undefined) return [];
      const folder = start.replace(/\/$/, '');
      if (folder !== '' && tree.hasFolder(folder)) return tree.filesIn(folder);
      return target.includes('$') ? [] : (resolve('_.js', `./${start}`) ?? []);
    });
}

/** A setting, which the command line overrides where it gives one. */
export function overridden(setting: Value, byCommand: string[]): Value {
  return byCommand.length > 0 ? byCommand : setting;
}
