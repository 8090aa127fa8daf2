import { expect, test } from 'vitest';
import { ecosystemOfManifest, lockfileReader } from '../../src/plugins/ecosystems/all.ts';
import { Repo } from '../support/repo.js';
import { lines, shop } from '../support/sources.js';

const read = (name, text) => ecosystemOfManifest(name).manifests[name](text, () => false);
const namesOf = ({ dependencies }) =>
  dependencies.map(({ name, constraint }) => `${name} ${constraint}`);

test.each([
  ['a list above its name', lines('[package]', 'authors = ["dev"]', 'name = "shop-core"')],
  ['single quotes', lines('[package] # ours', "name = 'shop-core'")],
  [
    'a library of another name',
    lines('[package]', 'name = "other"', '[lib]', 'name = "shop_core"'),
  ],
])('a crate is found although its manifest has %s', async (_, manifest) => {
  const repo = Repo.create({
    'core/Cargo.toml': manifest,
    'core/src/lib.rs': 'pub fn tax() {}\n',
    'app/Cargo.toml': 'not [valid',
    'app/src/main.rs': 'use shop_core::tax;\n',
  });
  expect(await repo.edges()).toEqual(['app/src/main.rs:1 load core/src/lib.rs']);
});

test('Cargo.toml gives the dependencies of its build script and of each platform', () => {
  const text = lines(
    '[build-dependencies]',
    'cc = "1"',
    "[target.'cfg(unix)'.dependencies]",
    'libc = "0.2"',
    '[target.wasm32-wasi.dependencies]',
    'libc = "0.2"',
    '[target.wasm32-wasi.dev-dependencies]',
    'runner = { version = "3" }',
  );
  expect(read('Cargo.toml', text).dependencies).toEqual([
    { name: 'cc', constraint: '1', isDev: false },
    { name: 'libc', constraint: '0.2', isDev: false },
    { name: 'runner', constraint: '3', isDev: true },
  ]);
});

test('go.mod gives what is required directly, however it is laid out', () => {
  const text = lines(
    '// module example.test/old',
    'module "example.test/shop" // ours',
    'require example.test/one v1.0.0 // why we need it',
    'require ()',
    'require (',
    '  example.test/two v2.0.0',
    '\t"example.test/three" v3.0.0// close',
    '\texample.test/far v1.0.0 // indirect',
    '\texample.test/further v1.0.0 // indirect; kept for a fix',
    ')',
    'exclude (',
    '\texample.test/bad v0.1.0',
    ')',
  );
  const declared = read('go.mod', text.replaceAll('\n', '\r\n'));
  expect([declared.name, namesOf(declared)]).toEqual([
    'example.test/shop',
    ['example.test/one v1.0.0', 'example.test/two v2.0.0', 'example.test/three v3.0.0'],
  ]);
});

test('a pom gives its own name and dependencies, and not those of its parent, plugins or comments', () => {
  const dependency = (name, rest = '') =>
    `<dependency>${rest}<artifactId>${name}</artifactId></dependency>`;
  const excluding =
    '<exclusions><exclusion><artifactId>unwanted</artifactId></exclusion></exclusions>';
  const text = `<?xml version="1.0"?><project xmlns="urn:pom">
    <parent><artifactId>parent</artifactId></parent>
    <reporting><plugins><plugin><artifactId>site</artifactId></plugin></plugins></reporting>
    <artifactId>shop</artifactId><description><![CDATA[Tax & more]]></description>
    <dependencies><!-- ${dependency('old')} -->${dependency('web', excluding)}</dependencies>
    <!-- <packaging>war</packaging> -->
  </project>`;
  expect(read('pom.xml', text)).toMatchObject({
    name: 'shop',
    description: 'Tax & more',
    dependencies: [{ name: 'web' }],
    isPrivate: false,
  });
});

const PEER = { peerDependencies: { react: '*' } };

test.each([
  [
    'package-lock.json',
    JSON.stringify({
      packages: { 'node_modules/@ui/kit': PEER, 'node_modules/@ui/kit/node_modules/zod': {} },
    }),
  ],
  [
    'package-lock.json',
    JSON.stringify({ dependencies: { '@ui/kit': { ...PEER, dependencies: { zod: {} } } } }),
  ],
  [
    'pnpm-lock.yaml',
    lines(
      '---',
      'packages:',
      '  pnpm@11.0.0: {}',
      '---',
      'packages:',
      "  '@ui/kit@1.0.0':",
      "    peerDependencies: { react: '*' }",
      '  zod@4.0.0: {}',
    ),
  ],
  [
    'pnpm-lock.yaml',
    lines(
      'packages:',
      '  /@ui/kit/1.0.0_react@18.0.0:',
      '    peerDependencies:',
      "      react: '*'",
      '  /zod@4.0.0: {}',
    ),
  ],
  [
    'yarn.lock',
    lines(
      '__metadata:',
      '  version: 8',
      '"@ui/kit@npm:^1, @ui/kit@npm:^1.1":',
      '  peerDependencies:',
      '    react: "*"',
      '"zod@npm:^4":',
      '  version: 4.0.0',
    ),
  ],
  [
    'yarn.lock',
    lines(
      '# yarn lockfile v1',
      '"@ui/kit@^1", "@ui/kit@^1.1":',
      '  version "1.1.0"',
      '  peerDependencies:',
      '    react "*"',
      '',
      'zod@^4:',
      '  version "4.0.0"',
    ),
  ],
  [
    'bun.lock',
    '{ "packages": { "@ui/kit": ["@ui/kit@1.0.0", "", { "peerDependencies": { "react": "*" } }, ""], "a/zod": ["zod@4.0.0", "", {}], } }',
  ],
])('%s gives its packages and their peers (%#)', (name, text) => {
  expect(lockfileReader(name)(text)).toMatchObject({ names: ['@ui/kit', 'zod'], peers: ['react'] });
});

test('a lockfile that cannot be read is named in the audit', async () => {
  const { warnings } = await Repo.create({ ...shop, 'pnpm-lock.yaml': 'packages: [\n' }).run(
    'audit',
  );
  expect(warnings).toEqual([
    { path: 'pnpm-lock.yaml', message: expect.stringContaining('not valid') },
  ]);
});
