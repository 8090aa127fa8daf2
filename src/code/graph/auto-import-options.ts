import { sortedUnique } from '../../base/collections.ts';
import { folderOf } from '../../base/paths.ts';
import { nuxtOptions, pluginCalls } from '../../plugins/auto-imports/options.ts';
import type { Options, PluginCall } from '../../plugins/auto-imports/registry.ts';
import { startEvaluation } from '../../plugins/constants/modules.ts';
import type { Project } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import { evaluateEach } from '../settings/constants.ts';
import type { FromConfigs } from '../settings/stored.ts';

/** Each by the path of its config. */
export interface AutoImportOptions extends FromConfigs {
  nuxt: Record<string, Options>;
  plugins: Record<string, PluginCall[]>;
}

export async function readAutoImportOptions(
  project: Project,
  nuxtConfigs: string[],
  bundlerConfigs: string[],
): Promise<AutoImportOptions> {
  const packages = await loadPackages(project);
  const [nuxt, plugins] = await Promise.all([
    evaluateEach(project, nuxtConfigs, (path, files) => {
      return [path, nuxtOptions(path, startEvaluation(files, folderOf(path)))] as const;
    }),
    evaluateEach(project, bundlerConfigs, (path, files) => {
      const cwd = packages.around(folderOf(path))[0]?.folder ?? '';
      return [path, pluginCalls(path, startEvaluation(files, cwd))] as const;
    }),
  ]);
  const all = [...nuxt, ...plugins];
  return {
    inputs: sortedUnique(all.flatMap(({ inputs }) => inputs)),
    isComplete: all.every(({ isComplete }) => isComplete),
    nuxt: Object.fromEntries(nuxt.map(({ result }) => result)),
    plugins: Object.fromEntries(plugins.map(({ result }) => result)),
  };
}
