import { firstOf } from '../../base/collections.ts';
import { globListTest } from '../../base/globs.ts';
import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import { configIn, mergeConfigs } from '../constants/tool-library.ts';
import {
  absolutePath,
  copyFields,
  Fields,
  fieldAt,
  textsOf,
  type Value,
} from '../constants/value.ts';
import { optionValues } from '../settings/command-line.ts';
import {
  type Config,
  fileNamed,
  folderAt,
  knownItems,
  knownTexts,
  pathFrom,
  writtenAt,
} from '../settings/config.ts';
import { overridden } from './suite-parts.ts';

export interface JestProject {
  config: Config;
  value: Value;
  root: string;
}

const CONFIG_NAMES = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts', 'json'].map(
  (ending) => `jest.config.${ending}`,
);

export function withRoot(written: string, root: string): string {
  return written.replaceAll('<rootDir>', () => absolutePath(root));
}

export function projectOf(config: Config, own: Value, usualRoot: string): JestProject {
  const written = overridden(writtenAt(own, 'rootDir'), optionValues(config.args, '--rootDir'));
  const [rootDir] = knownTexts(config, 'tests', written);
  const root = folderAt(rootDir && withRoot(rootDir, usualRoot), config.folder) ?? usualRoot;
  const presets = textsOf(fieldAt(own, 'preset')).flatMap((name) => {
    const path = withRoot(name, root);
    return fileNamed(config, `${path}/jest-preset`, root) ?? fileNamed(config, path, root) ?? [];
  });
  const preset = presets.find((path) => nameOf(path).includes('preset'));
  return { config, root, value: preset ? withPreset(config, own, config.open(preset).value) : own };
}

/** A config replaces the keys of its preset, but for these few, to which it adds. */
function withPreset({ evaluation }: Config, own: Value, preset: Value): Value {
  const merged = copyFields(copyFields(new Fields(), preset), own);
  for (const key of ['setupFiles', 'setupFilesAfterEnv', 'moduleNameMapper'])
    merged.set(key, mergeConfigs(fieldAt(preset, key), fieldAt(own, key), evaluation));
  return merged;
}

export function projectsIn({ config, root }: JestProject, listed: Value[]): JestProject[] {
  const at = { path: config.path, line: 1 };
  const items = knownItems(
    config,
    'tests',
    listed.map((item) => configIn(item, at)),
  );
  const patterns = textsOf(items).map((text) => pathFrom(root, withRoot(text, root)));
  const fits = (path: string): boolean => patterns.includes(path) || fitsGlob(path);
  const fitsGlob = globListTest(patterns);
  const { tree } = config.evaluation.files;
  const paths = patterns.length > 0 ? tree.filesIn('') : [];
  const opened = (path: string): JestProject => {
    const own = config.open(path);
    return projectOf(own, own.value, own.folder);
  };
  const inFolder = (folder: string): JestProject => {
    const names = [...CONFIG_NAMES, 'package.json'];
    const file = firstOf(names, (name) => tree.find(childOf(folder, name)));
    return file ? opened(file) : { config, value: undefined, root: folder };
  };
  return [
    ...items.filter((item) => item instanceof Fields).map((item) => projectOf(config, item, root)),
    ...paths.filter((path) => /jest|config/.test(nameOf(path)) && fits(path)).map(opened),
    ...[...new Set(paths.map(folderOf))].filter(fits).map(inFolder),
  ];
}
