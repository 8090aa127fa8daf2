// Builds dist/. Our modules are bundled, because Node takes about a millisecond to load each one.
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundlePrograms } from './bundle-programs.mjs';
import { importSource, root } from './import-source.mjs';

const { sourceFingerprint } = await importSource('src/project/cache/fingerprint.ts');

rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });

const shared = {
  absWorkingDir: root,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
};
const fingerprint = sourceFingerprint(root);

await bundlePrograms(fingerprint);
await build({
  ...shared,
  entryPoints: ['src/library.ts'],
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  define: { BUILT_FINGERPRINT: JSON.stringify(fingerprint) },
});

// These run inside the user's test runner, apart from the rest.
const recorders = 'src/plugins/runners/recorders';
await build({
  ...shared,
  entryPoints: [`${recorders}/preload.ts`],
  outfile: 'dist/recorders/preload.cjs',
  format: 'cjs',
  target: 'node18',
});
await build({
  ...shared,
  entryPoints: [`${recorders}/provider.ts`],
  outfile: 'dist/recorders/provider.mjs',
  format: 'esm',
});
cpSync(join(root, recorders, 'python'), join(root, 'dist/recorders/python'), { recursive: true });

// These take a small part of a large package, which users then need not install.
function notice(name) {
  const folder = new URL(`../node_modules/${name}/`, import.meta.url);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `/* Holds a part of ${name}.\n${readFileSync(new URL(licence, folder), 'utf8')}*/`;
}
const standalone = { ...shared, packages: 'bundle', minify: true, charset: 'utf8' };
await build({
  ...standalone,
  entryPoints: ['src/base/tokenizer.ts'],
  outfile: 'dist/tokenizer.cjs',
  format: 'cjs',
  banner: { js: notice('gpt-tokenizer') },
});
await build({
  ...standalone,
  entryPoints: ['src/report/html/page/main.ts'],
  outfile: 'dist/audit-page.js',
  platform: 'browser',
  target: 'es2022',
  banner: { js: notice('d3') },
});

async function bundleWithNotices(entry, name) {
  const { metafile, outputFiles } = await build({
    ...standalone,
    entryPoints: [entry],
    format: 'cjs',
    write: false,
    metafile: true,
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /(?<=node_modules\/)(.*node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(packages)].map(notice);
  writeFileSync(
    new URL(`../dist/${name}`, import.meta.url),
    [...notices, outputFiles[0].text].join('\n'),
  );
}
await bundleWithNotices('@octokit/rest', 'octokit.cjs');
await bundleWithNotices('src/serve/exporter.ts', 'exporter.cjs');

// npm never packs a lockfile under its own name, and .toolkit/run installs from one.
copyFileSync(
  new URL('../package-lock.json', import.meta.url),
  new URL('../dist/lockfile.json', import.meta.url),
);

if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--outDir',
    'dist/types',
  ];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: 'inherit' });
}
