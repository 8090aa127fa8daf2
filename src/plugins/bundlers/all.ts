import { nameOf } from '../../base/paths.ts';
import { configOf, type Tool } from '../settings/tool.ts';

const CONFIG_OPTIONS = ['--config', '-c'];

/** The tools whose config says where imports lead. */
export const BUNDLERS: Tool[] = [
  {
    title: 'Astro',
    config: configOf('astro'),
    load: async () => (await import('./vite.ts')).astro,
  },
  {
    title: 'Babel',
    config: /^(\.babelrc(\.\w+)?|babel\.config\.\w+)$/,
    manifestField: 'babel',
    load: async () => (await import('./babel.ts')).babel,
  },
  {
    title: 'Craco',
    config: configOf('craco'),
    load: async () => (await import('./webpack-hosts.ts')).craco,
  },
  {
    title: 'electron-vite',
    config: configOf(String.raw`electron\.vite`),
    load: async () => (await import('./vite.ts')).electronVite,
  },
  {
    title: 'Import map',
    config: /^(deno\.jsonc?|import[_-]?map\.json)$/,
    load: async () => (await import('./import-map.ts')).importMap,
  },
  {
    title: 'Metro',
    config: configOf('metro'),
    load: async () => (await import('./metro.ts')).metro,
  },
  {
    title: 'Next.js',
    config: configOf('next'),
    load: async () => (await import('./webpack-hosts.ts')).next,
  },
  { title: 'Nuxt', config: configOf('nuxt'), load: async () => (await import('./vite.ts')).nuxt },
  {
    title: 'Rollup',
    config: configOf('(rollup|rolldown)'),
    commands: ['rollup', 'rolldown'],
    configOptions: CONFIG_OPTIONS,
    load: async () => (await import('./rollup.ts')).rollup,
  },
  {
    title: 'Rsbuild',
    config: configOf('rsbuild'),
    load: async () => (await import('./webpack-hosts.ts')).rsbuild,
  },
  {
    title: 'Svelte',
    config: configOf('svelte'),
    load: async () => (await import('./vite.ts')).svelteKit,
  },
  {
    title: 'Vite',
    config: configOf('vite'),
    commands: ['vite'],
    configOptions: CONFIG_OPTIONS,
    load: async () => (await import('./vite.ts')).vite,
  },
  {
    title: 'Vue CLI',
    config: configOf('vue'),
    load: async () => (await import('./webpack-hosts.ts')).vueCli,
  },
  {
    title: 'webpack',
    // As in `webpack.config.js` and `webpack.common.js`
    config: /^(webpack|rspack)\.[\w.-]+\.[cm]?[jt]s$/,
    commands: ['webpack', 'webpack-cli', 'webpack-dev-server', 'rspack'],
    configOptions: CONFIG_OPTIONS,
    load: async () => (await import('./webpack.ts')).webpack,
  },
];

export function isBundlerConfig(path: string): boolean {
  return BUNDLERS.some(({ config }) => config?.test(nameOf(path)));
}
