import { escapeRegExp } from '../../base/text.ts';
import { configIn } from '../constants/tool-library.ts';
import { Fields, fieldAt, itemsOf, Unknown, type Value } from '../constants/value.ts';
import { aliasesIn, asPrefix, extensionsIn, moduleFoldersIn } from '../settings/aliases.ts';
import type { Config } from '../settings/config.ts';
import type { Alias, ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';

/** As in `config.resolve.alias.set(a, b).set(c, d)`. */
const CHAINED_ALIAS = /\.resolve\.alias(\.(set|merge)\(\))+$/;
/** Encore's and Laravel Mix's. */
const ADDS_ALIASES = /^(@symfony\/webpack-encore|laravel-mix).*\.(addAliases|alias)\(\)$/;
const ADDS_CONFIG = /^laravel-mix.*\.webpackConfig\(\)$/;

export function webpackAliases(config: Config, table: Value): Alias[] {
  const aliases = aliasesIn(config, table, {
    folder: config.cwd,
    readKey: (key) =>
      key.endsWith('$') ? { find: key.slice(0, -1), kind: 'exact' } : asPrefix(key),
  });
  return aliases.map((alias) =>
    alias.kind === 'prefix' && alias.find.includes('*') ? withWildcard(alias) : alias,
  );
}

export function withWildcard({ find, targets }: Alias): Alias {
  return {
    find: `^${find.split('*').map(escapeRegExp).join('(.*)')}$`,
    kind: 'whole',
    targets: targets.map((target) => target.replace('*', () => '$1')),
  };
}

export function webpackRules(config: Config, value: Value): ModuleRules {
  const resolve = fieldAt(value, 'resolve');
  return {
    aliases: webpackAliases(config, fieldAt(resolve, 'alias')),
    ...moduleFoldersIn(config, fieldAt(resolve, 'modules'), config.cwd),
    extensions: extensionsIn(fieldAt(resolve, 'extensions')),
  };
}

/** What the config has told the builders that make webpack's config by calls. */
export function chainedRules(config: Config): ModuleRules[] {
  return config.evaluation.unknownCalls.flatMap(({ origin, args: [first, second] }) => {
    if (ADDS_CONFIG.test(origin)) return webpackRules(config, first);
    if (!CHAINED_ALIAS.test(origin) && !ADDS_ALIASES.test(origin)) return [];
    const table = typeof first === 'string' ? new Fields([[first, second]]) : first;
    return { aliases: webpackAliases(config, table) };
  });
}

export const webpack: ToolCode = {
  read(config) {
    const configs = itemsOf(config.value)
      .flatMap((one) => itemsOf(configIn(one, { path: config.path, line: 1 })))
      .filter((one) => !(one instanceof Unknown && one.origin.includes('webpack-encore')));
    return { rules: [...configs.map((one) => webpackRules(config, one)), ...chainedRules(config)] };
  },
  inertKeys: ['devServer', 'devtool', 'stats', 'performance', 'watchOptions'],
  aliasKeys: ['resolve.alias'],
};
