// Builds dist/. Our modules are bundled, because Node takes about a millisecond to load each one.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { importSource, root } from './import-source.mjs';

const { sourceFingerprint } = await importSource('src/cache/fingerprint.ts');

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
const shared = { absWorkingDir: root, bundle: true, packages: 'external', platform: 'node', target: 'node20.19' };
const define = { BUILT_FINGERPRINT: JSON.stringify(sourceFingerprint(root)) };

// The command and the parser process are one CommonJS file each: they start without the ES module loader, and still
// run each part only on need.
await build({
  ...shared,
  entryPoints: { toolkit: 'src/toolkit.ts', parser: 'src/languages/parsers/child.ts' },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  define: { ...define, 'import.meta.url': 'importMetaUrl' },
  banner: { js: "'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename).href;" },
});
await build({
  ...shared,
  entryPoints: ['src/library.ts'],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  define,
});

// These two take a small part of a large package, which users then need not install.
const notice = (name) =>
  `/* Holds a part of ${name}.\n${readFileSync(new URL(`../node_modules/${name}/LICENSE`, import.meta.url), 'utf8')}*/`;
const standalone = { ...shared, packages: 'bundle', minify: true, charset: 'utf8' };
await build({
  ...standalone,
  entryPoints: ['src/query/tokenizer.ts'],
  outfile: 'dist/tokenizer.cjs',
  format: 'cjs',
  banner: { js: notice('gpt-tokenizer') },
});
await build({
  ...standalone,
  entryPoints: ['src/report/html/page-script.ts'],
  outfile: 'dist/audit-page.js',
  platform: 'browser',
  target: 'es2022',
  banner: { js: notice('d3') },
});

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });
}
