import { Project } from 'ts-morph';
import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines, tsconfig } from '../support/sources.js';

const library = {
  'target.ts': lines(
    'export interface Shape { n: number }',
    'export class Service {}',
    'export const amount = 1;',
    'export const enum Flag { On }',
    'export namespace Space { export const inner = 1; }',
    'export const h = (...parts: any[]) => parts;',
    'export default Service;',
  ),
  'barrel.ts': "export * from './target';\n",
};

const decorated = (member) => `declare const mark: any; @mark export class A { ${member} }`;

const importers = {
  'bare.ts': "import './target';",
  'empty.ts': "import {} from './target';",
  'unused.ts': "import { amount } from './target';",
  'value.ts': "import { amount } from './target'; console.log(amount);",
  'shorthand.ts': "import { amount } from './target'; console.log({ amount });",
  'key.ts': "import { amount } from './target'; console.log({ amount: 1 }.amount);",
  'annotation.ts': "import { Service } from './target'; export let a: Service;",
  'typeof.ts': "import { amount } from './target'; export let a: typeof amount;",
  'import-type.ts': "import type { Shape } from './target'; export let a: Shape;",
  'inline-type.ts': "import { type Shape } from './target'; export let a: Shape;",
  'mixed.ts':
    "import { type Shape, amount } from './target'; export const a: Shape = { n: amount };",
  'parameter.ts': "import { amount } from './target'; export const f = (amount: number) => amount;",
  'hoisted.ts':
    "import { amount } from './target'; export function f() { { var amount = 1; } return amount; }",
  'block.ts': "import { amount } from './target'; { const amount = 1; } console.log(amount);",
  'implements.ts': "import { Service } from './target'; export class A implements Service {}",
  'extends.ts': "import Service from './target'; export class A extends Service {}",
  'ambient.ts': "import { Service } from './target'; export declare class A extends Service {}",
  'namespace-type.ts': "import * as all from './target'; export let a: all.Shape;",
  'namespace-value.ts': "import * as all from './target'; console.log(all.amount);",
  'alias-unused.ts': "import { Space } from './target'; import inner = Space.inner;",
  'alias-used.ts':
    "import { Space } from './target'; import inner = Space.inner; console.log(inner);",
  'star.ts': "export * from './target';",
  'export-type.ts': "export type { Shape } from './target';",
  'reexport-type.ts': "export { Shape } from './target';",
  'reexport-value.ts': "export { amount } from './target';",
  'reexport-deep.ts': "export { Shape } from './barrel';",
  'passed-type.ts': "import { Shape } from './target'; export { Shape };",
  'passed-value.ts': "import { Service } from './target'; export default Service;",
  'const-enum.ts': "import { Flag } from './barrel'; console.log(Flag.On);",
  'metadata-class.ts': `import { Service } from './target'; ${decorated('constructor(private s: Service) {}')}`,
  'metadata-interface.ts': `import { Shape } from './target'; ${decorated('constructor(s: Shape) {}')}`,
  'metadata-property.ts': `import { Service } from './target'; ${decorated('@mark s: Service;')}`,
  'metadata-undecorated.ts': `import { Service } from './target'; ${decorated('m(s: Service) {}')}`,
  'metadata-generic.ts': `import { Service } from './target'; ${decorated('@mark s: Array<Service>;')}`,
  'component.tsx': "import { Service } from './target'; export const a = <Service />;",
  'factory.tsx': "import { h } from './target'; export const a = <p />;",
  'pragma.tsx': "/** @jsx h */ import { h } from './target'; export const a = <p />;",
};

// Under these settings the compiler refuses to pass on a type as if it were a value, so its output
// means nothing.
const invalidInIsolation = [
  'reexport-type.ts',
  'reexport-deep.ts',
  'passed-type.ts',
  'metadata-interface.ts',
];

test.each([
  [{}, []],
  [{ emitDecoratorMetadata: true }, []],
  [{ jsxFactory: 'h' }, []],
  [{ preserveConstEnums: true }, []],
  [{ isolatedModules: true }, invalidInIsolation],
  [{ verbatimModuleSyntax: true }, [...invalidInIsolation, 'alias-unused.ts']],
])(
  'an import is a load edge exactly when the compiler keeps it, under %j',
  async (settings, invalid) => {
    const options = {
      experimentalDecorators: true,
      module: 'esnext',
      moduleResolution: 'bundler',
      target: 'es2022',
      jsx: 'react',
      types: [],
      ...settings,
    };
    const repo = Repo.create({ ...library, ...importers, 'tsconfig.json': tsconfig(options) });
    const compiler = new Project({ tsConfigFilePath: repo.path('tsconfig.json') });
    const names = Object.keys(importers).filter((name) => !invalid.includes(name));
    const emitted = (name) =>
      compiler.getSourceFileOrThrow(repo.path(name)).getEmitOutput().getOutputFiles()[0].getText();

    const { edges } = await repo.run('graph');
    const ours = Object.fromEntries(
      names.map((name) => [name, edges.find(({ from }) => from === name).kind]),
    );
    expect(ours).toEqual(
      Object.fromEntries(
        names.map((name) => [name, /'\.\/(target|barrel)'/.test(emitted(name)) ? 'load' : 'type']),
      ),
    );
  },
);

test('JavaScript keeps an unused import, and a declaration file keeps none', async () => {
  const repo = Repo.create({
    ...library,
    'a.js': "import { amount } from './target';",
    'b.d.ts': "import './target';",
  });
  expect(await repo.edges({ paths: ['a.js', 'b.d.ts'] })).toEqual([
    'a.js:1 load target.ts',
    'b.d.ts:1 type target.ts',
  ]);
});

test("each file is judged by its own project's settings", async () => {
  const repo = Repo.create({
    ...library,
    'tsconfig.json': {
      files: [],
      references: [{ path: './tsconfig.app.json' }, { path: './tools' }],
    },
    'tsconfig.app.json': tsconfig({ verbatimModuleSyntax: true }, { include: ['app'] }),
    'tools/tsconfig.json': {},
    'app/a.ts': "import { type Shape } from '../target';",
    'tools/b.ts': "import { type Shape } from '../target';",
  });
  expect(await repo.edges({ paths: ['app', 'tools'] })).toEqual([
    'app/a.ts:1 load target.ts',
    'tools/b.ts:1 type target.ts',
  ]);
});
