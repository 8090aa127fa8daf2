import { posix } from 'node:path';
import { escapeRegExp } from '../../base/text.ts';
import { type Evaluation, spend } from './evaluation.ts';
import type { Known } from './library.ts';
import { NODE_FUNCTIONS } from './node-library.ts';
import type { Callable, Place, Value } from './value.ts';
import {
  combine,
  copyFields,
  Fields,
  fieldAt,
  fromData,
  mapOptions,
  optionsOf,
  textsOf,
  Unknown,
} from './value.ts';

export const VITEST_INCLUDE = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
const VITEST_EXCLUDE = ['**/node_modules/**', '**/.git/**'];

const METRO_DEFAULTS = { resolver: { sourceExts: [], assetExts: [], extraNodeModules: {} } };

export const TOOL_CONSTANTS = new Map<string, unknown>([
  ['vitest/config.defaultInclude', VITEST_INCLUDE],
  ['vitest/config.configDefaults.include', VITEST_INCLUDE],
  ['vitest/config.defaultExclude', VITEST_EXCLUDE],
  ['vitest/config.configDefaults.exclude', VITEST_EXCLUDE],
  ['jest-config.defaults.moduleFileExtensions', []],
  ['jest-config.defaults.moduleDirectories', ['node_modules']],
  ['jest-config.defaults.testPathIgnorePatterns', ['/node_modules/']],
]);

const DEFINES_CONFIG = /(^|\.)define(\w*Config|\w*Project|Workspace)$/;
const MERGES_CONFIGS =
  /\.merge(Rsbuild)?Config$|^(webpack-merge|deepmerge|lodash[./]merge)(\.\w+)?$/;
/** These say only how files are compiled. */
const COMPILER_PRESET = /^(ts-jest|jest-preset-angular)[\w/]*\.create\w+Preset$/;

export function toolFunction(origin: string): Known | undefined {
  if (DEFINES_CONFIG.test(origin) && !origin.startsWith('@playwright/'))
    return ([config]) => config;
  if (DEFINES_CONFIG.test(origin) || MERGES_CONFIGS.test(origin)) return mergeAll;
  if (COMPILER_PRESET.test(origin)) return () => new Fields();
  if (origin.endsWith('.getDefaultConfig')) return () => fromData(METRO_DEFAULTS);
  if (origin.endsWith('.pathsToModuleNameMapper')) return pathsToModuleNameMapper;
  if (/^(@nuxt|nuxt)\/kit\.createResolver$/.test(origin)) return createResolver;
  return origin === 'vite.normalizePath' ? ([path]) => path : undefined;
}

const mergeAll: Known = (configs, evaluation, at) =>
  configs
    .map((config) => configIn(config, at))
    .filter((config) => typeof config === 'object')
    .reduce<Value>((base, over) => mergeConfigs(base, over, evaluation), undefined);

/** As Vite and webpack merge: objects by their keys, and lists one after the other. */
export function mergeConfigs(first: Value, second: Value, evaluation: Evaluation): Value {
  spend(evaluation);
  return combine([first, second], ([base, over]) => {
    if (base === undefined || over === undefined || over === null) return over ?? base;
    if (Array.isArray(base) || Array.isArray(over)) {
      const items = [base, over].flat();
      spend(evaluation, items.length);
      return items;
    }
    if (!(base instanceof Fields) && !(over instanceof Fields)) return over;
    const merged = copyFields(copyFields(new Fields(), base), over);
    if (base instanceof Fields && over instanceof Fields) {
      for (const [key, value] of over)
        merged.set(key, mergeConfigs(base.get(key), value, evaluation));
    }
    return merged;
  });
}

/**
 * The config that a value gives. A function is called with arguments that are not known, and a
 * wrapper such as `withX(config)` is taken to keep what it is given.
 */
export function configIn(value: Value, at: Place): Value {
  return mapOptions(value, (option) => {
    if (typeof option === 'function')
      return configIn(option([new Unknown(at), new Unknown(at)], at), at);
    if (!(option instanceof Unknown)) return option;
    const wrapped = option.args.map((arg) => configIn(arg, at));
    return wrapped.find((arg) => optionsOf(arg).some((one) => one instanceof Fields)) ?? option;
  });
}

/** Nuxt's helper for paths that start at a file's URL, or at a folder. */
const createResolver: Known = ([base], { cwd }, at) => {
  if (typeof base !== 'string') return undefined;
  const folder = base.startsWith('file://') ? posix.dirname(base) : base;
  const resolve: Callable = (parts) =>
    combine(
      parts,
      (plain) => NODE_FUNCTIONS['path.resolve']?.([folder, ...plain], { cwd }) ?? new Unknown(at),
    );
  return new Fields([['resolve', resolve]]);
};

const pathsToModuleNameMapper: Known = ([paths, options]) => {
  // Jest is given what a tsconfig says, and the resolver reads that by itself.
  if (!(paths instanceof Fields)) return new Fields();
  const [prefix = ''] = textsOf(fieldAt(options, 'prefix'));
  const start = prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`;
  return new Fields(
    [...paths].map(([pattern, targets]) => [
      `^${pattern.split('*').map(escapeRegExp).join('(.*)')}$`,
      textsOf(targets).map((target) => start + target.replace('*', () => '$1')),
    ]),
  );
};
