import fs from 'node:fs';
import fc from 'fast-check';
import { CONFIG, tsconfig } from './sources.js';

// Random changes to a small repository, in which nearly every file can affect what another's
// imports mean.

const PATHS = [
  'a.ts',
  'b.ts',
  'c.ts',
  'b.js',
  'b/index.ts',
  'a.test.ts',
  'pkg/src/index.ts',
  'pkg/lib.ts',
];
const sourcePath = fc.constantFrom(...PATHS);
const STATEMENTS = [
  "import '%';",
  "export * from '%';",
  "export { T } from '%';",
  "export { T as U } from '%';",
  "import { T as V } from '%'; export const v = () => V.x;",
  "import { U as W } from '%'; export const w = () => W.x;",
  "export const later = () => import('%');",
];
const statement = fc
  .tuple(fc.constantFrom(...STATEMENTS), fc.constantFrom('./a', './b', './c', '../b', '~', 'pkg'))
  .map(([form, specifier]) => form.replace('%', specifier));
const declaration = fc.constantFrom(
  'export type T = 1;',
  'export const T = { x: 1 };',
  'export const enum T { x }',
  '',
  'const (',
);
const source = fc
  .tuple(
    fc.constantFrom('', '', '\n', '// @generated\n'),
    fc.uniqueArray(statement, { maxLength: 3, selector: (text) => text.slice(0, 14) }),
    declaration,
  )
  .map(([head, imports, rest]) => `${head}${[...imports, rest].join('\n')}\n`);

const SETTINGS = {
  'tsconfig.json': [
    tsconfig({ paths: { '~': ['./a'] } }),
    tsconfig({ paths: { '~': ['./b'] }, verbatimModuleSyntax: true }),
  ],
  'pkg/package.json': [
    { name: 'pkg', main: 'dist/index.js' },
    { name: 'pkg', main: 'lib.ts' },
  ],
  [CONFIG]: [
    'aliases: { "~": pkg/lib }',
    'exclude: [pkg]',
    'layers: [{ name: low, paths: [b.ts, pkg] }, { name: high, paths: ["**"], mayImport: [low] }]',
  ],
  '.gitattributes': [
    'b.ts linguist-generated',
    'pkg/** linguist-vendored',
    '*.ts -linguist-generated',
  ],
};
const setting = fc.oneof(
  ...Object.entries(SETTINGS).map(([path, contents]) =>
    fc.tuple(fc.constant(path), fc.constantFrom(null, ...contents)),
  ),
);

export const start = fc
  .tuple(source, source, source, source)
  .map(([a, b, c, lib]) => ({ 'a.ts': a, 'b.ts': b, 'c.ts': c, 'pkg/lib.ts': lib }));

export const change = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ write: fc.tuple(fc.constantFrom('a.ts', 'b.ts', 'c.ts'), source) }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      redeclare: fc.tuple(fc.constantFrom('a.ts', 'b.ts', 'c.ts'), declaration),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ write: fc.tuple(sourcePath, fc.option(source, { freq: 3 })) }),
  },
  { weight: 2, arbitrary: fc.record({ write: setting }) },
  fc.record({ move: fc.tuple(sourcePath, sourcePath) }),
  fc.constant({ commit: true }),
  fc.constant({ index: true }),
);

export async function apply(repo, { write, redeclare, move, commit, index }) {
  if (write && (write[1] !== null || repo.has(write[0]))) repo.write({ [write[0]]: write[1] });
  if (redeclare && repo.has(redeclare[0]))
    repo.edit(redeclare[0], (text) => text.replace(/.*\n$/, `${redeclare[1]}\n`));
  if (move && repo.has(move[0]) && move[0] !== move[1])
    repo.write({ [move[1]]: repo.read(move[0]), [move[0]]: null });
  if (commit) repo.commit();
  if (index) await repo.run('writeIndex');
}

/** More runs and another seed: FUZZ=10 SEED=7 npm test */
export function runs(numRuns, seed) {
  return {
    numRuns: numRuns * Number(process.env.FUZZ ?? 1),
    seed: Number(process.env.SEED ?? seed),
    endOnFailure: true,
  };
}

export async function withoutCache(repo, work) {
  fs.renameSync(repo.path('.git/toolkit'), repo.path('.git/kept'));
  const result = await work();
  fs.rmSync(repo.path('.git/toolkit'), { recursive: true });
  fs.renameSync(repo.path('.git/kept'), repo.path('.git/toolkit'));
  return result;
}
