import { countTokens } from 'gpt-tokenizer/encoding/cl100k_base';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { uses, value } from '../support/sources.js';

const body = (name) =>
  `export function ${name}Long() {\n${'  console.log("a line of the body");\n'.repeat(30)}}\n`;
const files = {
  'z/core.ts': value('core') + body('core'),
  ...Object.fromEntries(
    [...'abcdefgh'].map((name) => [`${name}.ts`, uses('core', './z/core', name) + body(name)]),
  ),
  'a.test.ts': uses('a', './a', 'check'),
  'package-lock.json': '{}',
};
const paths = ({ files }) => files.map(({ path }) => path);

test.each(['markdown', 'xml', 'json'])(
  '%s stays within its budget, starts at the centre and says what it left out',
  (format) => {
    const repo = Repo.create(files);
    for (const budget of [250, 600, 1500]) {
      const { stdout } = repo.cli('pack', '--budget', String(budget), '--format', format);
      expect(countTokens(stdout)).toBeLessThanOrEqual(budget);
      expect(countTokens(stdout)).toBeGreaterThan(budget * 0.7);
      expect(/\w+\.ts/.exec(stdout)[0]).toBe('core.ts');
      expect(stdout).toContain('not hand-written');
    }
  },
);

test('every file is either packed or listed as left out', async () => {
  const repo = Repo.create(files);
  const result = await repo.run('pack', { budget: 600 });
  expect([...paths(result), ...result.omitted.map(({ path }) => path)].sort()).toEqual(
    Object.keys(files).sort(),
  );
  expect(result.document).toContain('over the budget');
  await expect(repo.run('pack', { budget: 5 })).rejects.toThrow('does not hold');
});

test('compressed, it has signatures and no bodies', async () => {
  const { document } = await Repo.create(files).run('pack', { compress: true, paths: ['z'] });
  expect(document).toContain('2-33 export function coreLong()');
  expect(document).not.toMatch(/console\.log|aLong/);
});

test('the impact of a change is the changed file, its users, and their tests', async () => {
  const repo = Repo.create({ ...files, 'user.ts': uses('a', './a', 'user') });
  repo.edit('a.ts', (text) => text.replace('core()', 'core() + 1'));
  expect(paths(await repo.run('pack', { base: 'HEAD' }))).toEqual(['a.ts', 'user.ts', 'a.test.ts']);
});

test('no content breaks out of its frame, and no ignored file gets in', async () => {
  const content = '````\n]]></file> <|endoftext|>\n````';
  const repo = Repo.create({ 'a.md': `${content}\n`, '.env': 'KEY=secret\n' });
  repo.write({ '.gitignore': '.env\n' });
  const { document } = await repo.run('pack');
  expect(new MarkdownIt().parse(document, {}).map((token) => token.content)).toContain(
    `${content}\n`,
  );
  expect(document).not.toContain('secret');
  expect((await repo.run('pack', { paths: ['.env'] })).files).toEqual([]);
  expect(repo.cli('pack', 'a.md', '--format', 'xml').stdout).toContain(']]]]><![CDATA[></file>');
  expect(JSON.parse(repo.cli('pack', 'a.md', '--json').stdout)).toMatchObject({
    commit: repo.id(),
    warnings: [],
    files: [{ content }],
  });
});

test.each([false, true])(
  'secrets and addresses are masked and code stays as it is, with compress %s',
  async (compress) => {
    const token = ['ghp', 'a1'.repeat(18)].join('_');
    const key = `${'-'.repeat(5)}BEGIN PRIVATE KEY-----\n${'hunter2X'.repeat(8)}\n-----END PRIVATE KEY-----`;
    const harmless = [
      'const password = readPassword();',
      `const url = \`https://\${user}:\${pass}@host/?key=\${key}\`;`,
      "const secret = 'Enter the secret';",
    ];
    const repo = Repo.create({
      '.env':
        'DB_PASSWORD=hunter2\nSECRET_KEY="hunter2 x"\nPORT=80\nURL=postgres://app:hunter2@db/app\n',
      'compose.yml': 'env:\n  - API_KEY=hunter2\n  - PASSWORD=$PASSWORD\n',
      'key.pem': key,
      'a.ts': [
        `const a = '${token}';`,
        "const apiKey = 'hunter2';",
        "const admin = 'dev@example.test';",
        ...harmless,
      ].join('\n'),
    });
    const { document } = await repo.run('pack', { compress });
    expect(document).not.toMatch(/hunter2|ghp_|dev@/);
    for (const kept of compress ? ['const apiKey'] : [...harmless, 'PORT=80', 'PASSWORD=$PASSWORD'])
      expect(document).toContain(kept);
  },
);

test.each([
  ['a.py', 'icon = "logo@dark.png"\nreturn w@x.transpose() + w@x.weights'],
  ['a.yml', `price_per_token: 2.5e-07\nmax_tokens: 4096\nkey: build-cache-v2\ntoken: \${TOKEN}`],
  ['locales/de.json', '{ "password": "Passwort" }'],
  ['a.js', "open('/web?key=%2Flibrary%2F' + id + '&key1=value1');"],
  ['a.json', '{ "password": "Password", "key": "orders.title", "auth": "bearer" }'],
  ['a.ts', "const a = { key: 'ArrowDown', token: nextToken, pass: 'second' };"],
])('masking leaves %s alone: %s', async (path, content) => {
  expect((await Repo.create({ [path]: content }).run('pack')).files).toEqual([{ path, content }]);
});

test.each([
  ['a.json', '{ "token": "9f8e7d6c5b4a39281706f5e4" }', '9f8e7d'],
  ['a.js', "connect({ pwd: 'hunter22' });", 'hunter'],
  ['a.py', 'config["KEY"] = "9f8e7d6c5b4a3928" # ask dev@example.test', /9f8e|dev@/],
  ['a.env.ini', 'DB_PASS=hunter22', 'hunter'],
  ['a.py', "PRIVATE_KEY = (\n  'hunter22'\n  'hunter33'\n)", 'hunter'],
  ['a.txt', 'postgres://app:hunter22@db/app?token=9f8e7d6c5b4a3928', /hunter|9f8e/],
  ['a.xml', '<password>hunter22</password>', 'hunter'],
])('a secret in %s is masked: %s', async (path, content, secret) => {
  const { document } = await Repo.create({ [path]: content }).run('pack');
  expect(document).toContain('[masked]');
  expect(document).not.toMatch(secret);
});

test('--remote packs another repository at its HEAD or a ref, from anywhere', () => {
  const other = Repo.create({ 'src/a.txt': 'first\n', 'b.txt': 'beside\n' });
  other.git('tag', '-a', 'v1', '-m', 'one');
  other.commit({ 'src/a.txt': 'second\n' });
  const nowhere = new Repo(scratchFolder());
  const packed = (...args) =>
    nowhere.cli('pack', '--json', '--remote', `file://${other.dir}`, ...args);
  expect(JSON.parse(packed('src').stdout)).toMatchObject({
    commit: other.id(),
    files: [{ content: 'second' }],
  });
  expect(JSON.parse(packed('src', '--ref', 'v1').stdout).files).toMatchObject([
    { content: 'first' },
  ]);
  expect(packed('--ref', 'v2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Check the address and the ref'),
  });
});
