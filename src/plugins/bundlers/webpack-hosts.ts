// The tools that make a config for webpack, and let their own config change it.

import { Fields, fieldAt, fromData, itemsOf, Unknown, type Value } from '../constants/value.ts';
import { aliasesIn, extensionsIn } from '../settings/aliases.ts';
import { absoluteFrom, type Config } from '../settings/config.ts';
import type { ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { chainedRules, webpackAliases, webpackRules, withWildcard } from './webpack.ts';

/** `hook` is a part of a config, or a function that changes or returns one. */
function hookRules(config: Config, hook: Value): ModuleRules[] {
  const at = { path: config.path, line: 1 };
  return itemsOf(hook).flatMap((one) => {
    if (typeof one !== 'function') return webpackRules(config, one);
    const given = fromData({ resolve: { alias: {}, modules: [], extensions: [] } });
    const returned = itemsOf(one([given, new Unknown(at)], at));
    const results = new Set([given, ...returned.filter((result) => result instanceof Fields)]);
    return [...results].map((result) => webpackRules(config, result));
  });
}

export const next: ToolCode = {
  read(config) {
    const { value, folder } = config;
    const turbopack = [fieldAt(value, 'turbopack'), fieldAt(value, 'experimental', 'turbo')].map(
      (options): ModuleRules => ({
        aliases: aliasesIn(config, fieldAt(options, 'resolveAlias'), { folder }).map((alias) =>
          alias.find.includes('*') ? withWildcard(alias) : alias,
        ),
        extensions: extensionsIn(fieldAt(options, 'resolveExtensions')),
      }),
    );
    return { rules: [...hookRules(config, fieldAt(value, 'webpack')), ...turbopack] };
  },
  inertKeys: ['eslint', 'devIndicators'],
};

export const craco: ToolCode = {
  read: (config) => ({
    rules: [
      { aliases: webpackAliases(config, fieldAt(config.value, 'webpack', 'alias')) },
      ...hookRules(config, fieldAt(config.value, 'webpack', 'configure')),
    ],
  }),
  inertKeys: ['devServer', 'eslint'],
  aliasKeys: ['webpack.alias'],
};

export const rsbuild: ToolCode = {
  read: (config) => ({
    rules: [
      webpackRules(config, config.value),
      { aliases: webpackAliases(config, fieldAt(config.value, 'source', 'alias')) },
      ...hookRules(config, fieldAt(config.value, 'tools', 'rspack')),
    ],
  }),
  inertKeys: ['server', 'dev'],
  aliasKeys: ['resolve.alias', 'source.alias'],
};

export const vueCli: ToolCode = {
  read(config) {
    const at = { path: config.path, line: 1 };
    for (const chain of itemsOf(fieldAt(config.value, 'chainWebpack')))
      if (typeof chain === 'function') chain([new Unknown(at, 'chain')], at);
    const written = [
      ...hookRules(config, fieldAt(config.value, 'configureWebpack')),
      ...chainedRules(config),
    ];
    const setsOwn = written.some(({ aliases }) => aliases.some(({ find }) => find === '@'));
    const usual = new Fields(setsOwn ? [] : [['@', absoluteFrom(config.folder, 'src')]]);
    return { rules: [...written, { aliases: webpackAliases(config, usual) }] };
  },
  inertKeys: ['devServer', 'lintOnSave', 'productionSourceMap'],
  aliasKeys: ['configureWebpack.resolve.alias'],
};
