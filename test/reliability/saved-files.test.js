import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** Each has text outside ASCII before the lines that answers cite. */
const FILES = {
  'package.json': json({
    name: 'shop',
    description: 'Café “prices” in €',
    workspaces: ['lib'],
    scripts: { test: 'vitest' },
  }),
  'lib/package.json': json({ name: 'lib', main: 'index.ts' }),
  'lib/index.ts': lines('/** Größe. */', "export const size = 'é';", "import '@/cart';"),
  'tsconfig.json': `// Déjà vu\n${json({ compilerOptions: { paths: { '@/*': ['./src/*'] } } })}`,
  'src/cart.ts': lines(
    "const ü = '“ää”'; // €€€",
    '',
    "import { size } from 'lib';",
    '/** Adds a café. */',
    'export function add() {',
    '  return ü + size;',
    '}',
  ),
  'src/View.vue': lines('<template>é…</template>', '<script>', "import './cart';", '</script>'),
  'src/made.ts': lines("import './cart';"),
  'tool/main.py': lines(
    '# Größe',
    'from . import helper',
    'def run():',
    '    """Läuft."""',
    '    return helper.x',
  ),
  'tool/helper.py': lines('x = "é"'),
  'go.mod': lines('module shop'),
  'cmd/main.go': lines('// Größe', 'package main', 'import "shop/pkg"', 'func main() { pkg.Do() }'),
  'pkg/do.go': lines('package pkg', 'func Do() {}'),
  'pyproject.toml': lines('[project]', 'name = "tool"', 'description = "Une télé à vendre"'),
  'README.md': lines(
    '# Café',
    '',
    'Déjà — see `src/cart.ts:L5-L7` and `src/cart.ts:L70`.',
    '',
    '## Größe',
  ),
  '.mailmap': lines('Zoë <dev@example.test>'),
  CODEOWNERS: lines('src/ @team', '# é'),
  [CONFIG]: lines(
    'exclude: [src/made.ts]',
    'documents: [README.md]',
    'layers:',
    '  - { name: lib, paths: [lib], reason: "Très bas" }',
    '  - { name: app, paths: [src], mayImport: [lib] }',
  ),
};

const WINDOWS_BYTES = { '€': '\x80', '…': '\x85', '“': '\x93', '”': '\x94', '—': '\x97' };
const crlf = (text) => text.replaceAll('\n', '\r\n');
const WAYS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: crlf,
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  "Windows' Latin-1": (text) =>
    Buffer.from(
      text.replace(/[€…“”—]/g, (sign) => WINDOWS_BYTES[sign]),
      'latin1',
    ),
};

async function answers(save) {
  const repo = Repo.create(
    Object.fromEntries(Object.entries(FILES).map(([path, text]) => [path, save(text)])),
  );
  const commit = repo.id();
  await repo.run('writeIndex');
  const results = { index: [repo.read('PROJECT_INDEX.json'), repo.read('PROJECT_INDEX.md')] };
  repo.write({
    'PROJECT_INDEX.json': save(results.index[0]),
    'src/cart.ts': save(FILES['src/cart.ts'].replace('+ size', '+ size + 1')),
  });
  for (const args of [
    ['graph'],
    ['check', '--all'],
    ['impact'],
    ['verify'],
    ['hotspots'],
    ['refs', 'size'],
    ['unfold', 'src/cart.ts', 'add'],
    ['search', 'café'],
    ...['tool/main.py', 'README.md'].map((path) => ['outline', path]),
  ]) {
    const { stdout, stderr } = repo.cli(...args, '--json');
    expect(stderr).toBe('');
    results[args.join(' ')] = JSON.parse(stdout);
  }
  return JSON.parse(
    JSON.stringify(results)
      .replaceAll(commit, '')
      .replaceAll(commit.slice(0, 9), '')
      .replace(/\\"markdown\\": \d+/, ''),
  );
}

let clean;

test.each(Object.keys(WAYS))(
  'a repository saved with %s gives the answers of a clean one',
  async (way) => {
    clean ??= await answers((text) => text);
    expect(
      clean['check --all'].findings.map(
        ({ rule, evidence }) => `${rule} ${evidence[0].path}:${evidence[0].line}`,
      ),
    ).toEqual(['cycle lib/index.ts:3', 'layer lib/index.ts:3', 'citation README.md:3']);
    const expected = structuredClone(clean);
    // Git counts no lines in UTF-16, so they are unknown.
    if (way.includes('UTF-16')) {
      for (const row of expected.hotspots.hotspots)
        Object.assign(row, { linesAdded: null, linesDeleted: null });
      expected.hotspots.warnings = [{ message: expect.stringContaining('UTF-16') }];
    }
    expect(await answers(WAYS[way])).toEqual(expected);
  },
);

test("text that the user saved in Windows' Latin-1 keeps its signs in the index", async () => {
  const repo = await Repo.create(FILES).commitIndex();
  const own = 'Costs “5 €” — déjà.\n';
  repo.write({ 'PROJECT_INDEX.md': WAYS["Windows' Latin-1"](`<!-- USER -->\n${own}`) });
  await repo.run('writeIndex');
  expect(repo.read('PROJECT_INDEX.md').split('<!-- USER -->\n')[1]).toBe(own);
});

test('a file whose only line end is CR is read by its lines', async () => {
  const repo = Repo.create({
    'a.ts': "// a\rimport './b';\r",
    'b.ts': '',
    'c.ts': "import './b';",
    [CONFIG]: '# a\rexclude:\r  - c.ts\r',
  });
  expect(await repo.edges()).toEqual(['a.ts:2 load b.ts']);
});

test.skipIf(process.platform !== 'linux')(
  'an edited file whose name is not UTF-8 is reported, not taken for deleted',
  async () => {
    const repo = Repo.create({ 'b.ts': '' });
    const file = Buffer.concat([Buffer.from(repo.path('caf')), Buffer.from('é.ts', 'latin1')]);
    writeFileSync(file, "import './b';\n");
    expect(await repo.commit().edges()).toEqual(['caf\ufffd.ts:1 load b.ts']);
    writeFileSync(file, '');
    expect((await repo.run('graph')).warnings).toMatchObject([
      { path: 'caf\ufffd.ts', unread: true },
    ]);
  },
);
