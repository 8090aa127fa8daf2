import { spawnSync } from 'node:child_process';
import { win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { repositoryPath } from '../../src/base/disk-paths.ts';
import { findGit } from '../../src/git/program/find-git.ts';
import { bin, Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, loopingTax, shop, tsconfig, uses, value } from '../support/sources.js';

// Real mounts, in a namespace that only the one script sees. Root ignores permissions, so chmod
// would show nothing.
const canMount =
  spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', scratchFolder()]).status === 0;

function withMounts(repo, script) {
  const prelude = `toolkit() { "$NODE" "$BIN" "$@" 2>&1; echo "status $?"; }\n`;
  const env = { ...repo.environment(), NODE: process.execPath, BIN: bin, SMALL: scratchFolder() };
  const { stdout, stderr } = spawnSync('unshare', ['-rm', 'sh', '-c', prelude + script], {
    cwd: repo.dir,
    env,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return stdout;
}

const FILL = 'cat /dev/zero >"$SMALL/filler" 2>/dev/null';

describe.skipIf(!canMount)('on a disk that refuses', () => {
  test('a read-only .git costs only the cache', async () => {
    const repo = (await Repo.create(shop).commitIndex()).write({
      ...loopingTax,
      '.git/toolkit': null,
    });
    const output = withMounts(
      repo,
      'mount --bind -o ro .git .git; toolkit cycles; toolkit index; toolkit status; toolkit hooks install',
    );
    expect(output).toMatch(
      /src\/cart\.ts → src\/tax\.ts.*status 1.*status 0.*fresh.*status 0.*read-only.*status 2/is,
    );
    expect(repo.has('.git/toolkit')).toBe(false);
  });

  test('a read-only checkout can be checked, and says why it cannot be indexed', async () => {
    const repo = (await Repo.create(shop).commitIndex()).write(loopingTax);
    const output = withMounts(
      repo,
      'mount --bind -o ro . .; cd "$PWD"; toolkit check; toolkit index',
    );
    expect(output).toMatch(
      /stale-index.*status 1.*cannot be written: the disk is read-only.*status 2/s,
    );
  });

  test('a full disk gives answers, and an error that leaves the index as it was', async () => {
    const repo = await Repo.create(shop).commitIndex();
    repo
      .edit('PROJECT_INDEX.md', (text) => `${text}My own text.\n`)
      .commit(loopingTax)
      .write({ '.git/toolkit': null });
    const output = withMounts(
      repo,
      `mount -t tmpfs -o size=2m none "$SMALL"; cp -a . "$SMALL/repo"; cd "$SMALL/repo"; git status >/dev/null; ${FILL}
      toolkit check; toolkit index; echo "changed: $(git --no-optional-locks status --porcelain)"; find . -name '*.tmp'
      rm "$SMALL/filler"; toolkit index; tail -n 1 PROJECT_INDEX.md`,
    );
    expect(output).toMatch(
      /stale-index.*status 1.*cannot be written: the disk is full.*status 2\nchanged: \n(?!\.).*status 0\nMy own text\.\n$/s,
    );
  });
});

test('an index of a newer format stops every command that would judge or write it', async () => {
  const repo = await Repo.create(shop).commitIndex();
  repo
    .edit('PROJECT_INDEX.json', (text) => text.replace('"formatVersion": 1', '"formatVersion": 2'))
    .commit(loopingTax);
  for (const args of [
    ['index'],
    ['index', '--repin'],
    ['init'],
    ['check'],
    ['status'],
    ['hooks', 'run', 'pre-commit'],
  ]) {
    const { status, stderr } = repo.cli(...args);
    expect([status, stderr], args.join(' ')).toEqual([
      2,
      expect.stringMatching(/has format 2.*Upgrade freshness-toolkit/s),
    ]);
    expect(repo.git('status', '--porcelain')).toBe('');
  }
});

describe('Windows', () => {
  test('backslashes mean the same as slashes in the config, manifests, imports, arguments and citations', async () => {
    const repo = Repo.create({
      'package.json': { workspaces: ['packages\\*'] },
      'packages/lib/package.json': { name: 'lib', main: 'index.ts' },
      'packages/lib/index.ts': value('lib'),
      'tsconfig.json': tsconfig({ paths: { '@/*': ['.\\src\\*'] } }),
      'src/a.ts': `${uses('b', '@/deep/b', 'a')}import 'lib';\n`,
      'src/deep/b.ts': "import '..\\\\c';\nexport const b = 1;\n",
      'src/c.ts': '',
      'src/made/d.ts': "import '../c';\n",
      [CONFIG]: "exclude: ['src\\made\\**']\n",
      'notes.md': 'See `src\\deep\\b.ts:L2` and `src\\deep\\b.ts:L9`.\n',
    });
    expect(await repo.edges()).toEqual([
      'src/a.ts:1 load src/deep/b.ts',
      'src/a.ts:3 load packages/lib/index.ts',
      'src/deep/b.ts:1 load src/c.ts',
    ]);
    expect(repo.cli('outline', 'src\\deep\\b.ts').stdout).toContain('const b');
    expect(
      (await repo.run('verify', { files: ['notes.md'] })).findings.map(({ message }) => message),
    ).toEqual([expect.stringMatching(/L9 is past the end/)]);
  });

  test.each([
    ['C:\\repo\\src\\a.ts', 'src/a.ts'],
    ['c:\\REPO\\src\\a.ts', 'src/a.ts'],
    ['C:\\repo\\..data', '..data'],
    ['C:\\repository\\a.ts', undefined],
    ['D:\\repo\\a.ts', undefined],
    ['\\\\server\\share\\a.ts', undefined],
  ])('in C:\\repo, %s is %s', (file, path) => {
    expect(repositoryPath('C:\\repo', file, win32)).toBe(path);
  });

  test('git is never taken from the working directory', () => {
    expect(findGit('win32', '.;bin;"C:\\Program Files\\Git\\cmd"', () => true)).toBe(
      'C:\\Program Files\\Git\\cmd\\git.exe',
    );
    expect(win32.isAbsolute(findGit('win32', '.', () => true))).toBe(true);
  });

  test('no local page is named like a device', async () => {
    const repo = Repo.create({
      'package.json': { workspaces: ['*'] },
      'aux/package.json': { name: 'aux' },
      'aux/a.ts': value('a'),
    });
    await repo.run('writeIndex');
    expect([
      repo.has('.toolkit/local/packages/aux.md'),
      repo.has('.toolkit/local/packages/aux_.md'),
    ]).toEqual([false, true]);
  });
});

describe('letter case', () => {
  test('two files that share one place on disk keep their own content', async () => {
    const repo = Repo.create({
      'Cart.ts': uses('tax', './tax', 'cart'),
      'cart.ts': value('other'),
      'tax.ts': value('tax'),
    });
    // What a checkout on such a disk looks like: one content under both names, and .git under any
    // spelling.
    repo.write({ 'Cart.ts': value('other'), '.GIT': { link: '.git' } });
    expect(await repo.edges()).toEqual(['Cart.ts:1 load tax.ts']);
    expect(await repo.write({ '.GIT': null }).edges()).toEqual([]);
  });

  test("a file that would be the index's on such a disk is not written over", async () => {
    await expect(
      Repo.create({ ...shop, 'project_index.md': 'Mine.\n' }).run('writeIndex'),
    ).rejects.toThrow('project_index.md differs only in letter case');
  });

  test('an argument in the wrong case is answered with the right one', () => {
    expect(Repo.create(shop).cli('outline', 'SRC/TAX.TS').stderr).toContain(
      'The nearest is src/tax.ts',
    );
  });
});
