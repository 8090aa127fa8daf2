import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, shop, uses, value } from '../support/sources.js';

const SECRET = 'outsideSecret';

function listing(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const stats = fs.lstatSync(join(folder, name));
      return [name, stats.mtimeMs, stats.size];
    });
}

test('no revision, branch or path is read as an option of git', async () => {
  const target = join(scratchFolder(), 'written');
  const option = `--output=${target}`;
  const repo = Repo.create({
    ...shop,
    '--output=x.ts': uses('tax', './src/tax', 'x'),
    '-p.ts': '',
    ':(glob)*.ts': '',
    'doc.md': `commit: abcdef1\n\nsrc/tax.ts:L1\n`,
  });
  repo.git('update-ref', 'refs/heads/--all', 'HEAD');
  repo.commit({
    '--output=x.ts': uses('tax', './src/tax', 'y'),
    [CONFIG]: 'defaultBranch: --all\n',
  });
  for (const args of [
    ['check', `--base=${option}`],
    ['cycles', `--ref=${option}`],
    ['impact', '--base=-p'],
    ['hotspots', '--ref=HEAD\n--all'],
  ]) {
    expect(repo.cli(...args), args.join(' ')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('names no commit'),
    });
  }
  const { base, changed } = await repo.run('impact', { staged: true });
  expect([base.name, changed.map(({ path }) => path)]).toEqual(['--all', ['--output=x.ts']]);
  expect((await repo.churn())['--output=x.ts']).toBe(2);
  await repo.commitIndex();
  repo.edit('PROJECT_INDEX.json', (text) =>
    text.replace(/"commit": "\w+"/, `"commit": "${option}"`),
  );
  expect((await repo.run('status')).reasons).toContain('PROJECT_INDEX.json has a damaged pin.');
  expect([fs.existsSync(target), repo.has('x.ts')]).toEqual([false, false]);
});

const READERS = [
  ['check'],
  ['graph'],
  ['impact', '--base', 'HEAD~1'],
  ['audit'],
  ['pack'],
  ['search', 'outside'],
  ['outline', 'src/linked.ts'],
  ['unfold', 'dir/a.ts', SECRET],
  ['verify', 'README.md'],
  ['verify', '--fix', 'dir/doc.md'],
  ['notes', 'list'],
];
const WRITERS = [
  ['index'],
  ['init', '--agents'],
  ['hooks', 'install', '--shared'],
  ['hooks', 'uninstall'],
  ['notes', 'add', 'A note.', 'src/tax.ts'],
];

/** Another project of the same user, with hooks of ours. */
function outsideFolder() {
  const other = Repo.create({
    'a.ts': value(SECRET),
    'doc.md': `# ${SECRET}\n\n${SECRET}.ts:L1\n`,
    'data.json': { name: SECRET },
    'config.yml': `${SECRET}: 1\n`,
  });
  other.cli('hooks', 'install');
  return other;
}

test.each([
  [
    {
      'src/linked.ts': 'a.ts',
      dir: '.',
      'README.md': 'doc.md',
      'lib/package.json': 'data.json',
      'tsconfig.json': 'data.json',
      '.mailmap': 'doc.md',
      CODEOWNERS: 'doc.md',
      '.toolkit/notes/a.yml': 'config.yml',
    },
    [...READERS, ['index']],
  ],
  [{ '.toolkit': '.' }, WRITERS],
  [{ '.toolkit/local': '.', '.toolkit/notes': '.' }, WRITERS],
  [{ '.toolkit/local/index.lock': 'doc.md', '.toolkit/local/packages': '.' }, [['index']]],
  [{ '.toolkit/local/index.json': 'data.json', [CONFIG]: 'config.yml' }, [['index'], ['check']]],
  [{ '.husky': '.git/hooks', '.github': '.' }, WRITERS],
  [{ '.husky/pre-commit': '.git/hooks/pre-commit', '.husky/toolkit.sh': 'a.ts' }, WRITERS],
  [{ 'AGENTS.md': 'doc.md', '.claude': '.', '.mcp.json': 'data.json' }, [['init', '--agents']]],
  [
    { 'AGENTS.md': 'absent.md', '.github/workflows/toolkit.yml': 'absent.yml' },
    [['init', '--agents']],
  ],
  [{ '.git/toolkit/cache': '.' }, [['check']]],
])('links that lead outside are neither read nor written through: %j', (links, commands) => {
  const other = outsideFolder();
  const before = listing(other.dir);
  const repo = Repo.create({ ...shop, 'src/user.ts': "import './linked';\nimport '../dir/a';\n" });
  repo.commit(
    Object.fromEntries(
      Object.entries(links).map(([name, target]) => [name, { link: other.path(target) }]),
    ),
  );
  for (const args of commands) {
    const { stdout, stderr } = repo.cli(...args);
    expect((stdout + stderr).replace(`"${SECRET}"`, ''), args.join(' ')).not.toMatch(
      /outsideSecret|fault in the toolkit/,
    );
  }
  expect(listing(other.dir)).toEqual(before);
  expect(repo.tryGit(['grep', '--untracked', '--no-exclude-standard', '-l', SECRET]).stdout).toBe(
    '',
  );
});
