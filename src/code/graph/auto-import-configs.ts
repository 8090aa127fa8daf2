import { folderOf } from '../../base/paths.ts';
import { declaredDependency } from '../../plugins/ecosystems/npm/packages.ts';
import { perLayout } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import { planReading } from '../sources.ts';

/** The files that may say which names are imported unasked. */
export type AutoImportConfigs = Record<'nuxt' | 'bundlers' | 'declarations', string[]>;

export const PLUGINS = ['unplugin-auto-import', 'unplugin-vue-components'];
const NUXT_CONFIG = /(^|\/)nuxt\.config\.[cm]?[jt]s$/;
const DECLARATIONS = /(^|[/.-])(imports?|components)\.d\.ts$/;
/** A long list of plugins is often moved out of the config itself. */
const MAY_SET_UP_BUNDLER = /(config|vite|webpack|plugins?|build)\b.*\.[cm]?[jt]s$/;

/** By paths and manifests alone, so that a repository without any pays next to nothing. */
export const loadAutoImportConfigs = perLayout(async (project): Promise<AutoImportConfigs> => {
  const [{ wanted }, packages] = await Promise.all([planReading(project), loadPackages(project)]);
  const users = new Set(
    packages.all.filter((item) => PLUGINS.some((name) => declaredDependency(item, name))),
  );
  const hasPlugin = (path: string): boolean =>
    packages.around(folderOf(path)).some((item) => users.has(item));
  return {
    nuxt: wanted.filter((path) => path.includes('nuxt.config.') && NUXT_CONFIG.test(path)),
    bundlers:
      users.size === 0
        ? []
        : wanted.filter((path) => MAY_SET_UP_BUNDLER.test(path) && hasPlugin(path)),
    declarations: wanted.filter(
      (path) => path.endsWith('.d.ts') && (DECLARATIONS.test(path) || hasPlugin(path)),
    ),
  };
});
