import { extensionOf } from '../../../base/paths.ts';
import type { Dialect, Language } from '../language.ts';

const DIALECTS = ['js', 'ts', 'tsx', 'dts', 'vue', 'svelte', 'astro'] as const;

export type ScriptDialect = (typeof DIALECTS)[number];

/** `a.d.ts`, and `a.d.css.ts`, which describes `a.css`. */
export function isDeclarationFile(path: string): boolean {
  return /\.d\.([cm]?ts|[^./]+\.ts)$/.test(path);
}

/** JavaScript, TypeScript, and the component formats that hold them. */
export const javascript: Language = {
  fileTypes: [
    { name: 'JavaScript', extensions: ['.js', '.jsx', '.mjs', '.cjs'], dialect: 'js' },
    { name: 'TypeScript', extensions: ['.ts', '.mts', '.cts'], dialect: 'ts' },
    { name: 'TypeScript', extensions: ['.tsx'], dialect: 'tsx' },
    { name: 'Vue', extensions: ['.vue'], dialect: 'vue' },
    { name: 'Svelte', extensions: ['.svelte'], dialect: 'svelte' },
    { name: 'Astro', extensions: ['.astro'], dialect: 'astro' },
  ],
  specialDialect: { dialect: 'dts', matches: isDeclarationFile },
  async loadReader(dialect) {
    // The bundle loads it with `require`, which in Node 20 passes by the loader that opens Yarn's
    // zip files.
    if (process.versions.pnp) await import('oxc-parser');
    const { scriptReader } = await import('./reader.ts');
    return scriptReader(isScriptDialect(dialect) ? dialect : 'js');
  },
  loadResolver: async () => (await import('./resolve/resolver.ts')).scriptResolver,
  followsNames: true,
  loading: { hasAsyncImports: true },
  testNames: [/(^|[._-])(test|spec|test-d|cy|e2e|e2e-spec)\.[cm]?[jt]sx?$/],
  folderComment: {
    files: ['index.ts', 'index.js'],
    pattern: /^\s*\/\*\*(?:(?!\*\/).)*@(?:file|fileoverview|module|packageDocumentation)\b.*?\*\//s,
  },
  environmentVariable:
    /(?:(?:process|import\.meta|Bun)\.env(?:\??\.|\[['"])|Deno\.env\.get\(['"]|[{,]\s*(?=[A-Z][^{};]{0,2000}\}\s*=\s*process\.env\b(?!\.)))(?<name>[A-Z][A-Z\d_]+)\b/g,
  toolConfigs: [
    /^\.?(eslint|prettier|oxlint|oxfmt|stylelint|commitlint)/,
    'biome.json',
    'biome.jsonc',
    'tsconfig.json',
  ],
  startsLazily: true,
};

export function isScriptDialect(dialect: Dialect | undefined): dialect is ScriptDialect {
  return DIALECTS.some((known) => known === dialect);
}

/** A file in which scripts stand among markup. */
export function isComponentFile(path: string): boolean {
  return ['.vue', '.svelte', '.astro'].includes(extensionOf(path));
}

export function isPlainScript(path: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(path);
}
