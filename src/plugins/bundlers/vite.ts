// Vite, and the frameworks that hold its config in their own.

import { absolutePath, fieldAt, textsOf, type Value } from '../constants/value.ts';
import { aliasesIn, asPrefix, extensionsIn } from '../settings/aliases.ts';
import { absoluteFrom, type Config, folderAt, writtenAt } from '../settings/config.ts';
import type { Alias, ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { rollupRules } from './rollup.ts';

export const VITE_INERT_KEYS = ['server', 'preview', 'build', 'logLevel', 'clearScreen'];

export function viteRules(config: Config, value: Value, isForTests = false): ModuleRules {
  const start = config.isStarted ? config.cwd : config.folder;
  const folder = folderAt(fieldAt(value, 'root'), start) ?? start;
  return {
    aliases: aliasesIn(config, fieldAt(value, 'resolve', 'alias'), { folder, isForTests }),
    extensions: extensionsIn(fieldAt(value, 'resolve', 'extensions')),
  };
}

export const vite: ToolCode = {
  read: (config) => ({ rules: [viteRules(config, config.value), rollupRules(config)] }),
  inertKeys: VITE_INERT_KEYS,
  aliasKeys: ['resolve.alias'],
};

export const astro: ToolCode = {
  read: (config) => ({ rules: [viteRules(config, fieldAt(config.value, 'vite'))] }),
  inertKeys: ['server', 'devToolbar'],
  aliasKeys: ['vite.resolve.alias'],
};

export const electronVite: ToolCode = {
  read: (config) => ({
    rules: ['main', 'preload', 'renderer'].map((part) =>
      viteRules(config, fieldAt(config.value, part)),
    ),
  }),
};

export const nuxt: ToolCode = {
  read(config) {
    const { value, folder } = config;
    const source = folderAt(writtenAt(value, 'srcDir'), folder);
    const implied: Record<string, string> =
      source === undefined ? {} : { '~': source, '@': source };
    const aliases = [
      ...aliasesIn(config, fieldAt(value, 'alias'), { folder }),
      ...Object.entries(implied).map(
        ([find, path]): Alias => ({ find, kind: 'prefix', targets: [absolutePath(path)] }),
      ),
    ];
    return { rules: [{ aliases, implied }, viteRules(config, fieldAt(value, 'vite'))] };
  },
  inertKeys: ['devtools', 'devServer', 'telemetry'],
  aliasKeys: ['alias', 'vite.resolve.alias'],
};

export const svelteKit: ToolCode = {
  read(config) {
    const { value, folder } = config;
    const lib = textsOf(fieldAt(value, 'kit', 'files', 'lib')).map(
      (path): Alias => ({ find: '$lib', kind: 'prefix', targets: [absoluteFrom(folder, path)] }),
    );
    const aliases = aliasesIn(config, fieldAt(value, 'kit', 'alias'), {
      folder,
      readKey: (key) => asPrefix(key.endsWith('/*') ? key.slice(0, -1) : key),
      readTarget: (path) =>
        path.endsWith('/*')
          ? `${absoluteFrom(folder, path.slice(0, -2))}/`
          : absoluteFrom(folder, path),
    });
    return { rules: [{ aliases: [...lib, ...aliases] }] };
  },
  aliasKeys: ['kit.alias'],
};
