import { sortedUnique } from '../../base/collections.ts';
import { commonFolder, displayFolder, folderOf, isInside } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { loadResolver } from '../../code/graph/resolver.ts';
import { effectiveSettings } from '../../code/settings/effective.ts';
import { loadSources } from '../../code/sources.ts';
import { isTestConfig } from '../../code/testing/set-up.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import type { Tsconfig } from '../../plugins/languages/javascript/resolve/tsconfig.ts';
import { isCompilerConfig } from '../../plugins/tool-settings.ts';
import type { Step } from '../spread.ts';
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
  const idle = await idlyEditedConfigs(change, running);
  const scripts = [...sources.files.keys()].filter((path) => languageOf(path) === javascript);
  const settings = upgrades.flatMap(({ path, concernsAll: reason, files }): Setting[] =>
    reason ? [{ path, reason, covered: new Set(files) }] : [],
  );
  for (const path of sortedUnique(running.map((step) => step.path))) {
    const skip = sources.skipReason(path);
    if (skip === 'excluded' || skip === 'vendored') continue;
    if (idle.has(path)) continue;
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

/** Those where only keys changed that no test can notice, such as a port or a reporter. */
async function idlyEditedConfigs(change: Change, steps: readonly Step[]): Promise<Set<string>> {
  const runsOtherChange = (config: string): boolean =>
    steps.some(({ path, distance }) => path === config && distance > 0);
  const idle = new Set<string>();
  for (const { path, status } of await change.files()) {
    const isConfig = isTestConfig(path) || isCompilerConfig(path);
    if (status !== 'modified' || !isConfig || runsOtherChange(path)) continue;
    const before = await effectiveSettings(await change.base(), path);
    if (before === (await effectiveSettings(change.head, path))) idle.add(path);
  }
  return idle;
}
