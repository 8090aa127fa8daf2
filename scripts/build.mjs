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

// The command is one CommonJS file: it starts without the ES module loader, and still runs each part only on need.
await build({
  ...shared,
  entryPoints: ['src/toolkit.ts'],
  outfile: 'dist/toolkit.cjs',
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

const tokenizerLicence = readFileSync(new URL('../node_modules/gpt-tokenizer/LICENSE', import.meta.url), 'utf8');
await build({
  ...shared,
  entryPoints: ['src/query/tokenizer.ts'],
  outfile: 'dist/tokenizer.cjs',
  format: 'cjs',
  packages: 'bundle',
  minify: true,
  charset: 'utf8',
  banner: { js: `/* Holds a part of gpt-tokenizer.\n${tokenizerLicence}*/` },
});

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });
}
