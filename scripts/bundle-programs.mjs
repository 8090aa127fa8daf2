// Bundles the command and the parser process. They are CommonJS, so that they start without the ES
// module loader. They are split, since Node compiles all of a file that it loads.
import { chmodSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { root } from './import-source.mjs';

/**
 * Each further file costs about as much as 10 kB of code, so what everyday runs need is kept in a
 * few. A part takes these modules and all that they import, less what a part above it has. Code
 * that is not listed is split at each `import()`.
 */
const EVERYDAY_PARTS = {
  start: ['main.ts'],
  hook: ['commands/run-hook.ts', 'hooks/stage-index.ts', 'report/terminal/setup.ts'],
  graph: [
    'code/graph/graph.ts',
    ...['c', 'go', 'java', 'php', 'python', 'ruby', 'rust'].map(
      (language) => `plugins/languages/${language}/resolver.ts`,
    ),
  ],
  check: [
    'commands/check.ts',
    'report/terminal/check.ts',
    ...[
      ...['stale-index/rule', 'no-index', 'load-crash', 'cycle', 'layer', 'package-cycle'],
      ...['dangling-import', 'missing-cochange', 'stale-note', 'citation', 'claim'],
    ].map((rule) => `rules/${rule}.ts`),
  ],
};

/**
 * Of the 18 MB that @octokit/rest installs, little is code. That goes into a file of its own, which
 * only `ci` loads.
 */
const OWN_COPIES = { '@octokit/rest': '../octokit.cjs' };

export async function bundlePrograms(fingerprint) {
  await bundle('toolkit', 'src/toolkit.ts', EVERYDAY_PARTS, fingerprint);
  await bundle('parser', 'src/code/parsers/child.ts', {}, fingerprint);
  chmodSync(join(root, 'dist/toolkit.cjs'), 0o755);
}

function bundle(name, entry, parts, fingerprint) {
  const groups = Object.entries(parts).map(([part, modules], at, all) => {
    const paths = new Set(modules.map((module) => realpathSync(join(root, 'src', module))));
    return { name: part, test: (path) => paths.has(path), priority: all.length - at };
  });
  return build({
    cwd: root,
    input: { [name]: entry },
    platform: 'node',
    external: (specifier, _, isResolved) => !isResolved && !/^(\.|src\/)/.test(specifier),
    transform: { target: 'node20.19', define: { BUILT_FINGERPRINT: JSON.stringify(fingerprint) } },
    output: {
      dir: join(root, 'dist'),
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: `${name}-parts/[name]-[hash].cjs`,
      codeSplitting: { groups },
      comments: false,
      paths: OWN_COPIES,
      // The tests tell by this whether to build again.
      postFooter: ({ isEntry }) => (isEntry ? `// Built from ${fingerprint}` : ''),
    },
  });
}
