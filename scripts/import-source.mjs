import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Imports a TypeScript module of this project, which Node 20 cannot do by itself. */
export async function importSource(path) {
  // Not in node_modules, from where the bundle could not find this package's own files.
  const outfile = join(root, '.cache', `${createHash('sha1').update(path).digest('hex')}.mjs`);
  await build({
    absWorkingDir: root,
    entryPoints: [path],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    // The bundle lies elsewhere than the source, and whatever it caches must not outlive this run.
    define: { BUILT_FINGERPRINT: JSON.stringify(`script-${Date.now()}`) },
  });
  return import(pathToFileURL(outfile));
}
