import { nameOf } from '../base/paths.ts';
import { anyOf } from '../base/text.ts';
import { installerOf } from './ecosystems/all.ts';
import { isLockfile } from './file-roles.ts';
import { FRAMEWORKS } from './frameworks/all.ts';
import { LANGUAGES } from './languages/all.ts';

// The files that a tool reads, rather than the program.

const BUILD_TOOLS = [
  'babel',
  'babel-plugin-[\\w-]+',
  'postcss',
  'webpack',
  'rollup',
  'rolldown',
  'tsup',
  'tsdown',
];
const COMPILERS = [...BUILD_TOOLS, ...FRAMEWORKS.flatMap(({ configName }) => configName ?? [])];
const COMPILER_CONFIG = anyOf([
  new RegExp(String.raw`^(${COMPILERS.join('|')})\.config\.\w+$`),
  /^\.(babel|babel-plugin-[\w-]+|postcss)rc(\.\w+)?$/,
  '.swcrc',
]);
const TOOL_SETTING = anyOf([
  ...LANGUAGES.flatMap(({ toolConfigs = [] }) => toolConfigs),
  /^\.(?!env)/,
  /^[\w.-]+\.(config|conf|workspace)(\.[\w-]+)?\.([cm]?[jt]s|json)$/,
  /^[jt]sconfig\b.*\.json$/,
  /^(Dockerfile|Makefile|Procfile|Rakefile|gulpfile|Gruntfile|wallaby|noxfile|(docker-)?compose)\b/,
  'setup.py',
  'tox.ini',
  'angular.json',
  'launchSettings.json',
]);

export function isCompilerConfig(path: string): boolean {
  return COMPILER_CONFIG.test(nameOf(path));
}

export function isToolSetting(path: string): boolean {
  return TOOL_SETTING.test(nameOf(path)) || installerOf(path) !== undefined || isLockfile(path);
}
