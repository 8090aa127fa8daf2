import { choiceOf, fieldAt, itemsOf, type Value } from '../constants/value.ts';
import { aliasesIn, extensionsIn, moduleFoldersIn, pluginOptions } from '../settings/aliases.ts';
import type { Config } from '../settings/config.ts';
import type { ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';

function eachAt(values: Value[], key: string): Value[] {
  return values.map((value) => fieldAt(value, key));
}

/** What Rollup's plugins are told, which Vite takes too. */
export function rollupRules(config: Config): ModuleRules {
  const folder = config.cwd;
  const aliasing = pluginOptions(config, '@rollup/plugin-alias', 'rollup-plugin-alias');
  const resolving = pluginOptions(config, '@rollup/plugin-node-resolve');
  const folders = [...eachAt(resolving, 'modulePaths'), ...eachAt(resolving, 'moduleDirectories')];
  return {
    aliases: eachAt(aliasing, 'entries').flatMap((table) => aliasesIn(config, table, { folder })),
    ...moduleFoldersIn(config, folders.flatMap(itemsOf), folder),
    extensions: eachAt(resolving, 'extensions').flatMap(extensionsIn),
  };
}

export const rollup: ToolCode = {
  read(config) {
    // Only Rolldown has this key, so a config that is not known is not taken to set it.
    const own = config.path.includes('rolldown')
      ? itemsOf(config.value).map((one) => fieldAt(one, 'resolve', 'alias'))
      : [];
    const aliases = aliasesIn(config, choiceOf(own), { folder: config.cwd });
    return { rules: [rollupRules(config), { aliases }] };
  },
};
