import { commonFolder, displayFolder, folderOf, isInside } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { loadEdgeFinder } from '../../code/graph/edges.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import { effectiveSettings } from '../../code/settings/effective.ts';
import { loadSources } from '../../code/sources.ts';
import { isTestConfig } from '../../code/testing/set-up.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import type { Tsconfig } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import { isCompilerConfig } from '../../plugins/tool-settings.ts';
import type { Step } from '../step.ts';
import type { Upgrade } from './upgrades.ts';

/** A change that acts on files without being imported by them. */
export interface BroadChange {
  path: string;
  /** What kind of file it is. */
  reason: string;
  /** The folder that holds all that it may reach directly. */
  scope: string;
  /** How many source files that is. */
  files: number;
}

export interface Setting {
  path: string;
  reason: string;
  covered: ReadonlySet<string>;
}

export function describeSetting({ path, reason, covered }: Setting): BroadChange {
  const scope = [...covered].reduce(commonFolder, folderOf([...covered][0] ?? ''));
  const isBeside = !isInside(folderOf(path), `${scope}/`);
  return {
    path,
    reason,
    scope: displayFolder(isBeside ? commonFolder(scope, path) : scope),
    files: covered.size,
  };
}

/** The options that change the emitted code. Those for resolution show as rerouted imports. */
const EMIT_OPTIONS = [
  ...['target', 'module', 'jsx', 'jsxFactory', 'jsxFragmentFactory', 'jsxImportSource'],
  ...['experimentalDecorators', 'emitDecoratorMetadata', 'useDefineForClassFields'],
  ...['esModuleInterop', 'verbatimModuleSyntax', 'importsNotUsedAsValues', 'preserveValueImports'],
  ...['isolatedModules', 'preserveConstEnums', 'downlevelIteration', 'importHelpers'],
  ...['strict', 'alwaysStrict'],
];

function emitOf(config: Tsconfig | undefined): string {
  return JSON.stringify(EMIT_OPTIONS.map((option) => config?.options[option]));
}

/**
 * The manifests and configs that change how files run. `running` are the steps of the change at run
 * time.
 */
export async function findSettings(
  change: Change,
  upgrades: readonly Upgrade[],
  running: readonly Step[],
): Promise<Setting[]> {
  const { head } = change;
  const [sources, { tsconfigs }, tests] = await Promise.all([
    loadSources(head),
    loadResolver(head),
    loadTests(head),
  ]);
  const reached = new Set(running.map(({ path }) => path));
  const scripts = [...sources.files.keys()].filter((path) => languageOf(path) === javascript);
  // A config imports its plugins, so it is among the users of an upgraded package.
  const upgraded = new Set(upgrades.flatMap(({ edges }) => edges.map(({ from }) => from)));
  const settings = upgrades.flatMap(({ path, concernsAll: reason, files }): Setting[] =>
    reason ? [{ path, reason, covered: new Set(files) }] : [],
  );
  for (const path of [...reached].sort()) {
    const skip = sources.skipReason(path);
    if (skip === 'excluded' || skip === 'vendored') continue;
    const isConfig = isTestConfig(path) || isCompilerConfig(path);
    if (isConfig && !upgraded.has(path) && !(await runsDifferently(change, path, reached)))
      continue;
    if (isTestConfig(path))
      settings.push({ path, reason: 'test or bundler config', covered: tests.governedBy(path) });
    else if (isCompilerConfig(path)) {
      const covered = new Set(scripts.filter((file) => isInside(folderOf(path), file)));
      settings.push({ path, reason: 'compiler config', covered });
    } else if (tsconfigs.inputs.includes(path)) {
      const former = (await change.base().then(loadResolver)).tsconfigs;
      const isEmittedAnew = (file: string): boolean =>
        tsconfigs.governing(file)?.chain.includes(path) === true &&
        emitOf(tsconfigs.governing(file)) !== emitOf(former.governing(file));
      settings.push({
        path,
        reason: 'compiler config',
        covered: new Set(scripts.filter(isEmittedAnew)),
      });
    }
  }
  return settings.filter(({ covered }) => covered.size > 0);
}

/**
 * Not where only a key changed that no test can notice, such as a port, and not for a change to a
 * file that it merely points at, as an alias does.
 */
async function runsDifferently(
  change: Change,
  config: string,
  reached: ReadonlySet<string>,
): Promise<boolean> {
  const { head } = change;
  const { edges } = (await loadEdgeFinder(head))(config);
  if (edges.some(({ to, kind }) => kind !== 'asset' && kind !== 'type' && reached.has(to)))
    return true;
  const edit = (await change.files()).find(({ path }) => path === config);
  if (edit?.status !== 'modified') return edit !== undefined;
  return (
    (await effectiveSettings(await change.base(), config)) !==
    (await effectiveSettings(head, config))
  );
}
