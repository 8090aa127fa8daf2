import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import { kotlinGrammar } from '../support/tools.js';

const brief = ({ kind, parent, name, line, endLine }) =>
  `${kind} ${parent ? `${parent}.` : ''}${name} ${line}-${endLine}`;

test.each([
  [
    'a.ts',
    '/** Adds up. */\nexport class Cart {\n  add(n: number) {\n  }\n}',
    ['class Cart 2-5', 'method Cart.add 3-4'],
  ],
  [
    'a.tsx',
    '/** Adds up. */\nexport const Cart = () => <p />;\nfunction useCart() {}',
    ['component Cart 2-2', 'hook useCart 3-3'],
  ],
  [
    'a.py',
    'class Cart:\n    """Adds up."""\n    def add(self):\n        pass',
    ['class Cart 1-4', 'method Cart.add 3-4'],
  ],
  [
    'a.go',
    'package a\n// Adds up.\ntype Cart struct{}\nfunc (c *Cart) Add() {\n}',
    ['struct Cart 3-3', 'method Cart.Add 4-5'],
  ],
  [
    'a.rs',
    '/// Adds up.\n#[derive(Debug)]\npub struct Cart;\nimpl Cart {\n  fn add() {}\n}',
    ['struct Cart 3-3', 'impl Cart 4-6', 'method Cart.add 5-5'],
  ],
  [
    'A.java',
    '/** Adds up. */\nclass Cart {\n  @Override\n  void add() {}\n}',
    ['class Cart 2-5', 'method Cart.add 4-4'],
  ],
  ['a.c', '/* Adds up. */\nstatic int *add(int n) {\n  return 0;\n}', ['function add 2-4']],
  [
    'a.cpp',
    '// Adds up.\nclass Cart {\n  void add();\n};\nvoid Cart::add() {}',
    ['class Cart 2-4', 'method Cart.add 3-3', 'method Cart.add 5-5'],
  ],
  [
    'a.cs',
    '/// <summary>Adds up.</summary>\nclass Cart {\n  public void Add() {}\n}',
    ['class Cart 2-4', 'method Cart.Add 3-3'],
  ],
  [
    'a.rb',
    '# Adds up.\nclass Cart\n  def add\n  end\nend',
    ['class Cart 2-5', 'method Cart.add 3-4'],
  ],
  [
    'a.php',
    '<?php\n/** Adds up. */\nclass Cart {\n  public function add() {}\n}',
    ['class Cart 3-5', 'method Cart.add 4-4'],
  ],
  [
    'a.md',
    '# Cart\n\nAdds up.\n\n```sh\n# no heading\n```\n## Add\ntext',
    ['heading Cart 1-9', 'heading Cart.Add 8-9'],
  ],
])('the outline of %s, also with CRLF and a byte-order mark', async (file, source, expected) => {
  const repo = Repo.create({
    [file]: `${source}\n`,
    [`crlf/${file}`]: `\ufeff${source}\n`.replaceAll('\n', '\r\n'),
  });
  for (const path of [file, `crlf/${file}`]) {
    const { symbols } = await repo.run('outline', { file: path });
    expect(symbols.map(brief)).toEqual(expected);
    expect(symbols[0].summary).toBe('Adds up.');
  }
});

test('front matter keys are symbols, and a Vue file keeps its own lines', async () => {
  const repo = Repo.create({
    'a.md': lines('---', 'title: Cart', '---', '# Use'),
    'Cart.vue': lines(
      '<template><p /></template>',
      '<script setup lang="ts">',
      'function add() {}',
      '</script>',
    ),
  });
  expect(
    (await repo.run('outline', { file: 'a.md' })).symbols.map(({ name, line }) => [name, line]),
  ).toEqual([
    ['title', 2],
    ['Use', 4],
  ]);
  expect((await repo.run('outline', { file: 'Cart.vue' })).symbols.map(brief)).toContain(
    'function add 3-3',
  );
});

test('unfold gives the comment and the decorators, and nothing of the neighbours', async () => {
  const method = lines('  /** Adds. */', '  @log()', '  add() {', '\treturn 1;', '  }');
  const view = lines('# Shown first.', '@app.route("/")', 'def index():', '    return 1');
  const repo = Repo.create({
    'a.ts': `class Cart {\n  size = 1;\n${method}  drop() {}\n}\n`,
    'a.py': `x = 1\n\n${view}\n\ny = 2\n`,
  });
  expect(repo.cli('unfold', 'a.ts', 'Cart.add').stdout).toBe(`a.ts:L3-L7\n${method}`);
  expect(repo.cli('unfold', 'a.py', 'index').stdout).toBe(`a.py:L3-L6\n${view}`);
  expect(repo.cli('unfold', 'a.ts', 'Cart.ad')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('The nearest is Cart.add'),
  });
});

test('other files are text, and a folder is refused', async () => {
  const repo = Repo.create({ 'db/a.sql': lines('one', 'two', 'three') });
  expect(await repo.run('outline', { file: 'db/a.sql' })).toMatchObject({
    lines: 3,
    symbols: [],
    warnings: [{ path: 'db/a.sql' }],
  });
  expect((await repo.run('unfold', { file: 'db/a.sql', symbol: 'L2-L9' })).symbols).toMatchObject([
    { source: 'two\nthree', endLine: 3 },
  ]);
  await expect(repo.run('unfold', { file: 'db/a.sql', symbol: 'L7' })).rejects.toThrow(
    'has no lines L7',
  );
  await expect(repo.run('outline', { file: 'db' })).rejects.toThrow('is a folder');
});

test('the config adds a grammar, and a wrong one is named', async () => {
  const repo = Repo.create({
    [CONFIG]: lines('grammars:', '  - wasm: .toolkit/kotlin.wasm', '    extensions: [.kt]'),
    'Cart.kt': lines(
      'class Cart {',
      '    fun addItem(n: Int): Int {',
      '        return n',
      '    }',
      '}',
    ),
  });
  await expect(repo.run('outline', { file: 'Cart.kt' })).rejects.toThrow('kotlin.wasm is no file');
  repo.write({ '.toolkit/kotlin.wasm': 'not a grammar' });
  await expect(repo.run('outline', { file: 'Cart.kt' })).rejects.toThrow(
    'kotlin.wasm cannot be loaded',
  );
  repo.write({ '.toolkit/kotlin.wasm': kotlinGrammar() });
  expect((await repo.run('outline', { file: 'Cart.kt' })).symbols.map(brief)).toEqual([
    'class Cart 1-5',
    'method Cart.addItem 2-4',
  ]);
  expect((await repo.run('search', { query: 'add item' })).results[0].signature).toBe(
    'fun addItem(n: Int): Int',
  );
});

test('the text sets members in, and gives a run of properties by name', () => {
  const repo = Repo.create({
    'a.ts': lines(
      'class Cart {',
      '  size = 1;',
      '  name = "";',
      '  add(n: number) {}',
      '  last = 0;',
      '}',
    ),
  });
  expect(repo.cli('outline', 'a.ts').stdout).toBe(
    lines('a.ts, 6 lines', '1-6 class Cart', ' 2-3 size, name', ' 4 add(n: number)', ' 5 last = 0'),
  );
});

test.each([
  ['carries JavaScript', ['tree_sitter_x', '__em_js__run'], []],
  ['needs other libraries', ['tree_sitter_x'], [2, 3, 1, 1, 0x61]],
  ['is no grammar', ['main'], []],
])('a grammar that %s is refused', async (problem, names, linking) => {
  const sized = (bytes) => [bytes.length, ...bytes];
  const text = (name) => sized([...Buffer.from(name)]);
  const header = [
    0,
    ...Buffer.from('asm'),
    1,
    0,
    0,
    0,
    0,
    ...sized([...text('dylink.0'), 1, 4, 0, 0, 0, 0, ...linking]),
  ];
  const oneGlobal = [6, ...sized([1, 0x7f, 0, 0x41, 0, 0x0b])];
  const exported = [7, ...sized([names.length, ...names.flatMap((name) => [...text(name), 3, 0])])];
  const repo = Repo.create({
    [CONFIG]: 'grammars: [{ wasm: x.wasm, extensions: [.x] }]\n',
    'x.wasm': Buffer.from([...header, ...oneGlobal, ...exported]),
    'a.x': 'a\n',
  });
  await expect(repo.run('outline', { file: 'a.x' })).rejects.toThrow(problem);
});

test.each([
  [
    'a.ts',
    'function make() {\n  const hidden = () => 1;\n  const add = () => 2;\n  return { add, clear() {} };\n}',
    ['make', 'make.add', 'make.clear'],
  ],
  ['a.ts', 'const make = () => ({ add: () => 1, size: 2 });', ['make', 'make.add']],
  [
    'a.hpp',
    'class KILN_API Oven final : public Box {\n public:\n  int heat() { return 1; }\n};',
    ['Oven', 'Oven.heat'],
  ],
])('the members of %s: %s', async (file, text, names) => {
  const { symbols } = await Repo.create({ [file]: text }).run('outline', { file });
  expect(symbols.map(({ name, parent }) => (parent ? `${parent}.${name}` : name))).toEqual(names);
});
