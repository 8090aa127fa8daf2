import { join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import { recordOf, stringsIn, textOf } from '../base/collections.ts';
import { OWN_FOLDER } from '../base/own-files.ts';
import { loadPackages } from '../code/packages.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { declaredDependency } from '../plugins/ecosystems/npm/packages.ts';
import type { Project } from '../project/project.ts';
import { readJson, withJsonValue } from './files/json.ts';
import { blockLines, withBlockAtEnd } from './files/shell.ts';
import { editUserFile } from './files/user-file.ts';
import { type Plan, readBytes, type Step } from './plan.ts';
import { PRE_COMMIT_CONFIG } from './site.ts';

// The index is laid out for git's line merge, which a formatter would undo. So the formatters are
// told to pass it by.

type Settings = Record<string, unknown>;

/** What a repository shows of its tools at its root. */
interface Toolbox {
  root: string;
  names: string[];
  manifest: Package | undefined;
  preCommitConfig: string;
}

/** oxfmt reads Prettier's ignore file too. */
const PRETTIER_CONFIGS = ['.prettierrc', '.prettierignore', 'prettier.config.', '.oxfmtrc'];
const BIOME_CONFIGS = ['biome.json', 'biome.jsonc', '.biome.json', '.biome.jsonc'];
const DPRINT_CONFIGS = ['dprint.json', 'dprint.jsonc', '.dprint.json', '.dprint.jsonc'];
const DENO_CONFIGS = ['deno.json', 'deno.jsonc'];
/** With these, ESLint reads JSON, YAML or Markdown. */
const ESLINT_FOR_DATA = [
  '@antfu/eslint-config',
  '@eslint/json',
  '@eslint/markdown',
  'eslint-plugin-jsonc',
  'eslint-plugin-yml',
];
/** Hooks of pre-commit that have no ignore file. */
const OBJECTING_HOOKS = [
  'check-added-large-files',
  'pretty-format-json',
  'mdformat',
  'markdownlint',
  'yamlfmt',
];

/** `paths` are the files and folders to pass by, from the root. */
export async function planFormatters(
  project: Project,
  root: string,
  paths: readonly string[],
): Promise<Plan> {
  const toolbox: Toolbox = {
    root,
    names: [...project.snapshot.entries.keys()].filter((path) => !path.includes('/')),
    manifest: (await loadPackages(project)).at(''),
    preCommitConfig: readBytes(join(root, PRE_COMMIT_CONFIG)) ?? '',
  };
  const inList = (configs: string[], at: JSONPath): Step[] =>
    editConfig(toolbox, configs, (text, name) => withItems(text, name, at, paths));
  return {
    steps: [
      ...(usesPrettier(toolbox) ? ignoreIn(root, '.prettierignore', paths) : []),
      ...(toolbox.names.includes('.markdownlintignore')
        ? ignoreIn(root, '.markdownlintignore', paths)
        : []),
      ...planBiome(toolbox, paths),
      ...inList(DPRINT_CONFIGS, ['excludes']),
      ...inList(DENO_CONFIGS, ['fmt', 'exclude']),
    ],
    notes: [...preCommitAdvice(toolbox), ...eslintAdvice(toolbox, paths)],
  };
}

function versionOf({ manifest }: Toolbox, name: string): string | undefined {
  return manifest && declaredDependency(manifest, name);
}

function usesPrettier(toolbox: Toolbox): boolean {
  // As a dependency, a setting, a script or a hook.
  const mentions = JSON.stringify(toolbox.manifest?.manifest ?? {}) + toolbox.preCommitConfig;
  return (
    toolbox.names.some((name) => PRETTIER_CONFIGS.some((start) => name.startsWith(start))) ||
    ['prettier', 'oxfmt'].some((name) => mentions.includes(name))
  );
}

/** Lines that an earlier run added stay, since a later one may have fewer options. */
function ignoreIn(root: string, file: string, paths: readonly string[]): Step[] {
  const patterns = paths.map((path) => `/${path}`);
  return editUserFile(root, file, (text) =>
    withBlockAtEnd(text, [...new Set([...blockLines(text), ...patterns])]),
  );
}

function editConfig(
  { root, names }: Toolbox,
  configs: string[],
  edit: (text: string, name: string) => string,
): Step[] {
  const name = configs.find((candidate) => names.includes(candidate));
  return name === undefined ? [] : editUserFile(root, name, (text) => edit(text, name));
}

function valueAt(settings: Settings, at: JSONPath): unknown {
  return at.reduce<unknown>((value, key) => recordOf(value)[key], settings);
}

function withItems(
  text: string,
  name: string,
  at: JSONPath,
  items: readonly string[],
  lineWidth?: number,
): string {
  let edited = text;
  for (const item of items) {
    const listed = stringsIn(valueAt(readJson(name, edited), at));
    if (!listed.includes(item))
      edited = withJsonValue(edited, [...at, listed.length], item, lineWidth);
  }
  return edited;
}

function planBiome(toolbox: Toolbox, paths: readonly string[]): Step[] {
  const version = versionOf(toolbox, '@biomejs/biome');
  const edit = (text: string, name: string): string =>
    withBiomeExceptions(text, name, paths, version);
  if (version === undefined || BIOME_CONFIGS.some((name) => toolbox.names.includes(name)))
    return editConfig(toolbox, BIOME_CONFIGS, edit);
  // Without a config Biome indents with tabs.
  return editUserFile(toolbox.root, 'biome.json', (text) =>
    edit(text || '{\n\t"files": {}\n}\n', 'biome.json'),
  );
}

function withBiomeExceptions(
  text: string,
  name: string,
  paths: readonly string[],
  version = '',
): string {
  const settings = readJson(name, text);
  const width = Number(
    valueAt(settings, ['json', 'formatter', 'lineWidth']) ??
      valueAt(settings, ['formatter', 'lineWidth']),
  );
  const lineWidth = width || undefined;
  const isVersion1 = /^\D*1\./.test(version) || textOf(settings.$schema)?.includes('/schemas/1.');
  if (isVersion1) return withItems(text, name, ['files', 'ignore'], paths, lineWidth);

  const exceptions = paths.map((path) => `!${path}`);
  if (valueAt(settings, ['files', 'includes']))
    return withItems(text, name, ['files', 'includes'], exceptions, lineWidth);
  if (!settings.extends)
    return withItems(text, name, ['files', 'includes'], ['**', ...exceptions], lineWidth);

  // A list of our own would bring back what the extended config leaves out, or else leave out
  // everything.
  const overrides = Array.isArray(settings.overrides) ? settings.overrides : [];
  const covered = overrides.flatMap((override) => stringsIn(recordOf(override).includes));
  const includes = paths
    .filter((path) => !covered.includes(path))
    .flatMap((path) => (path === OWN_FOLDER ? [path, `${path}/**`] : [path]));
  const off = { enabled: false };
  const override = { includes, formatter: off, linter: off, assist: off };
  return includes.length === 0
    ? text
    : withJsonValue(text, ['overrides', overrides.length], override, lineWidth);
}

function preCommitAdvice({ preCommitConfig }: Toolbox): string[] {
  const hooks = OBJECTING_HOOKS.filter((id) => preCommitConfig.includes(`id: ${id}`));
  if (hooks.length === 0 || preCommitConfig.includes('PROJECT_INDEX')) return [];
  const exclude = '`exclude: ^(PROJECT_INDEX\\.|\\.toolkit/)`';
  return [
    `In ${PRE_COMMIT_CONFIG}, give ${hooks.join(' and ')} the line ${exclude}, or the toolkit's files may be rejected.`,
  ];
}

/** Its config is code, which only a person can edit safely. */
function eslintAdvice(toolbox: Toolbox, paths: readonly string[]): string[] {
  const config = toolbox.names.find(
    (name) => name.startsWith('eslint.config.') || name.startsWith('.eslintrc'),
  );
  if (
    config === undefined ||
    ESLINT_FOR_DATA.every((name) => versionOf(toolbox, name) === undefined)
  )
    return [];
  if (readBytes(join(toolbox.root, config))?.includes('PROJECT_INDEX')) return [];
  return [`ESLint reads more than code here. In ${config}, have it ignore ${paths.join(', ')}.`];
}
