import fs from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { executable, install, runHusky } from '../support/hooked.js';
import { bin, Repo, scratchFolder } from '../support/repo.js';
import { lines, uses, value } from '../support/sources.js';
import { hasPreCommit, lacks, pathWith } from '../support/tools.js';

const SEED = Number(process.env.SEED ?? 12);
const MIXES = 4 * Number(process.env.FUZZ ?? 1);
const DIRECT_CALL = `node ${bin} hooks run pre-commit`;
const PRE_COMMIT_CONFIG = '.pre-commit-config.yaml';

const lacksPreCommit = lacks(hasPreCommit());

let path;
beforeAll(() => {
  path = pathWith('lefthook', 'lint-staged', '@j178/prek');
}, 600_000);

function withTools(repo) {
  const home = scratchFolder();
  return Object.assign(repo, { env: { PATH: path, PRE_COMMIT_HOME: home, PREK_HOME: home } });
}

async function indexed(files) {
  const repo = await Repo.create({
    'a.js': value('a'),
    'b.js': value('b'),
    ...files,
  }).commitIndex();
  return withTools(repo);
}

const preCommitConfig = (entry) =>
  lines(
    'repos:',
    '  - repo: local',
    '    hooks:',
    `      - { id: theirs, name: theirs, entry: "${entry}", language: system, always_run: true, pass_filenames: false }`,
  );
const lefthookConfig = (run) =>
  lines('pre-commit:', '  commands:', '    theirs:', `      run: "${run}"`);

/**
 * A teammate's clone of a repository in which the hooks were installed. It has the toolkit, and the
 * manager's hooks.
 */
function teammateOf(repo, managerInstall) {
  const clone = withTools(install(repo).commit().clone());
  clone.git('config', 'toolkit.bin', bin);
  clone.sh(managerInstall);
  return clone;
}

async function calledBy(files, managerInstall) {
  const repo = await indexed(files);
  repo.sh(managerInstall);
  return repo;
}

async function underLintStaged(flags) {
  const repo = await indexed({ '.lintstagedrc.json': { '*': `sh -c "${DIRECT_CALL}"` } });
  return executable(
    repo,
    '.git/hooks/pre-commit',
    `#!/bin/sh\nlint-staged --allow-empty ${flags}\n`,
  );
}

/** `mayRefuse` is for those that call the toolkit while edits are put aside. */
const SET_UPS = {
  'pre-commit, calling the toolkit': {
    mayRefuse: true,
    make: () =>
      calledBy({ [PRE_COMMIT_CONFIG]: preCommitConfig(DIRECT_CALL) }, 'pre-commit install'),
  },
  "pre-commit, in a teammate's clone": {
    mayRefuse: true,
    make: async () =>
      teammateOf(
        await indexed({ [PRE_COMMIT_CONFIG]: preCommitConfig('true') }),
        'pre-commit install',
      ),
  },
  'prek, calling the toolkit': {
    mayRefuse: true,
    make: () => calledBy({ [PRE_COMMIT_CONFIG]: preCommitConfig(DIRECT_CALL) }, 'prek install'),
  },
  'lefthook, calling the toolkit': {
    mayRefuse: true,
    make: () => calledBy({ 'lefthook.yml': lefthookConfig(DIRECT_CALL) }, 'lefthook install'),
  },
  "lefthook, in a teammate's clone": {
    make: async () =>
      teammateOf(await indexed({ 'lefthook.yml': lefthookConfig('true') }), 'lefthook install'),
  },
  'lint-staged, calling the toolkit': { mayRefuse: true, make: () => underLintStaged('') },
  'lint-staged with no stash': { mayRefuse: true, make: () => underLintStaged('--no-stash') },
  'lint-staged hiding all edits': {
    mayRefuse: true,
    make: () => underLintStaged('--hide-unstaged'),
  },
  'a script that stashes': {
    mayRefuse: true,
    async make() {
      const script = lines('#!/bin/sh', 'git stash --quiet --keep-index', DIRECT_CALL, 'status=$?');
      // Git cannot pop a stash over changes that are staged, so the script takes each tree back by
      // itself.
      const restore = lines(
        'git restore --source=stash --worktree . && git stash drop --quiet',
        'exit $status',
      );
      return executable(await indexed(), '.git/hooks/pre-commit', script + restore);
    },
  },
  'lint-staged under husky': {
    async make() {
      const files = {
        '.lintstagedrc.json': { '*': 'true' },
        '.husky/pre-commit': 'lint-staged --allow-empty\n',
      };
      return install(runHusky(await indexed(files))).commit();
    },
  },
};

const append = (repo, name, text) =>
  repo.write({ [name]: (repo.has(name) ? repo.read(name) : '') + text });

/** `n` makes each edit unique. */
const MOVES = {
  'edit a': (repo, n) => append(repo, 'a.js', value(`a${n}`)),
  'edit b': (repo, n) => append(repo, 'b.js', value(`b${n}`)),
  'new file': (repo, n) => append(repo, `c${n}.js`, value(`c${n}`)),
  note: (repo, n) => append(repo, 'PROJECT_INDEX.md', `Note ${n}\n`),
  index: (repo) => repo.run('writeIndex'),
  'stage a': (repo) => repo.git('add', 'a.js'),
  'stage index': (repo) => repo.git('add', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md'),
  'stage all': (repo) => repo.git('add', '-A'),
};

const PATCH_WOULD_FAIL = ['edit a', 'stage a', 'edit a', 'edit b', 'index'];
const INDEX_PARTLY_STAGED = [
  'edit a',
  'index',
  'stage index',
  'edit a',
  'stage a',
  'edit a',
  'edit b',
  'note',
  'index',
];

function mixes(offset) {
  const moves = fc.array(fc.constantFrom(...Object.keys(MOVES)), {
    minLength: 4,
    maxLength: 9,
    size: 'max',
  });
  const drawn = fc.sample(moves, { seed: SEED + offset, numRuns: MIXES });
  return [
    PATCH_WOULD_FAIL,
    INDEX_PARTLY_STAGED,
    ...drawn.map((mix) => ['edit a', 'stage a', ...mix]),
  ];
}

const notesIn = (markdown) => markdown.split('<!-- USER -->')[1].trim();

/** All that is the user's, on disk and in the staged tree. */
function workOf(repo) {
  const sources = fs.readdirSync(repo.dir).filter((name) => name.endsWith('.js'));
  return {
    onDisk: sources.map((name) => [name, repo.read(name)]),
    notesOnDisk: notesIn(repo.read('PROJECT_INDEX.md')),
    staged: repo.git('ls-files', '--stage', '*.js'),
    stagedNotes: notesIn(repo.git('show', ':PROJECT_INDEX.md')),
    stashes: repo.git('stash', 'list'),
  };
}

describe.each(Object.entries(SET_UPS).map((entry, offset) => [...entry, offset]))(
  '%s',
  (name, setUp, offset) => {
    const cases = mixes(offset).map((mix) => [mix.join(', '), mix]);
    test.skipIf(name.startsWith('pre-commit') && lacksPreCommit).each(cases)(
      'loses nothing: %s',
      async (_, mix) => {
        const repo = await setUp.make();
        for (const [n, move] of mix.entries()) await MOVES[move](repo, n);
        const before = workOf(repo);
        const indexBefore = repo.read('PROJECT_INDEX.json');

        const { status, stdout, stderr } = repo.tryGit(['commit', '-m', 'work']);
        if (status !== 0) {
          expect([setUp.mayRefuse, workOf(repo), repo.read('PROJECT_INDEX.json')]).toEqual([
            true,
            before,
            indexBefore,
          ]);
          expect(stdout + stderr).toMatch(/hooks install` once|Commit again/);
          if ((stdout + stderr).includes('hooks install` once')) install(repo, '--local');
          repo.git('commit', '-m', 'work');
        }
        expect(workOf(repo)).toEqual(before);
        expect(await repo.verdicts({ ref: 'HEAD' })).toEqual([]);
        // A patch that landed twice would show here.
        const names = Object.values(
          JSON.parse(repo.read('PROJECT_INDEX.json')).structure.directories['.'].files,
        ).flatMap(({ exports }) => exports);
        expect(names).toEqual([...new Set(names)]);
      },
    );
  },
);

test.skipIf(lacksPreCommit)(
  'with no edit to the index put aside, a direct call still stages it at once',
  async () => {
    const repo = await SET_UPS['pre-commit, calling the toolkit'].make();
    append(repo, 'a.js', value('staged')).git('add', 'a.js');
    append(repo, 'a.js', value('unstaged')).git('commit', '-m', 'work');
    expect(repo.git('show', 'HEAD:PROJECT_INDEX.json').match(/\w*staged/g)).toEqual(['staged']);
  },
);

test.skipIf(lacksPreCommit)(
  'pre-commit accepts the entry, which does nothing when it is run by hand or in CI',
  async () => {
    const repo = teammateOf(
      await indexed({ [PRE_COMMIT_CONFIG]: preCommitConfig('true') }),
      'pre-commit validate-config',
    );
    append(repo, 'a.js', value('unindexed')).git('add', 'a.js');
    expect(repo.sh('pre-commit run --all-files')).toMatch(/freshness-toolkit\.+Passed/);
    expect([repo.git('status', '--porcelain'), repo.has('.git/hooks/post-commit')]).toEqual([
      'M  a.js',
      false,
    ]);
  },
);

test('a stash that a person made earlier stops no commit', async () => {
  const repo = await indexed();
  await append(repo, 'b.js', value('shelved')).run('writeIndex');
  repo.git('stash');
  append(repo, 'a.js', value('staged')).git('add', 'a.js');
  expect([
    repo.cli('hooks', 'run', 'pre-commit').status,
    await repo.verdicts({ staged: true }),
  ]).toEqual([0, []]);
});

describe('lefthook', () => {
  const withFixer = lines(
    'pre-commit:',
    '  parallel: true',
    '  commands:',
    '    tidy:',
    "      glob: '*.js'",
    '      run: sleep 1 && for file in {staged_files}; do grep -v unused "$file" >.git/fixed; cat .git/fixed >"$file"; done',
    '      stage_fixed: true',
    'pre-push:',
    '  commands:',
    '    theirs:',
    '      run: "true"',
  );

  test('the index holds what a fixer staged, from the first commit after lefthook was installed', async () => {
    const repo = teammateOf(await indexed({ 'lefthook.yml': withFixer }), 'lefthook install');
    for (const name of ['first', 'second']) {
      repo.commit({ [`${name}.js`]: value('unused') + value(name) });
      expect(
        repo
          .git('show', 'HEAD:PROJECT_INDEX.json')
          .match(/unused|"(first|second)"/g)
          .at(-1),
      ).toBe(`"${name}"`);
      expect([await repo.verdicts({ ref: 'HEAD' }), repo.git('status', '--porcelain')]).toEqual([
        [],
        '',
      ]);
      repo.sh('lefthook install');
    }
  });

  test('pre-push judges the pushed branch, although the one that is checked out has nothing to push', async () => {
    const repo = teammateOf(
      install(await indexed({ 'lefthook.yml': withFixer }), '--pre-push'),
      'lefthook install',
    );
    repo
      .branch('looped')
      .commit({ 'a.js': uses('b', './b.js', 'a'), 'b.js': uses('a', './a.js', 'b') });
    repo.checkout('main').sh('lefthook install');
    const { status, stdout } = repo.tryGit(['push', 'origin', 'looped']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('error  cycle')]);
  });

  test('where the toolkit is not installed, the commit goes through and one line says so', async () => {
    const repo = teammateOf(await indexed({ 'lefthook.yml': withFixer }), 'lefthook install');
    repo.git('config', '--unset', 'toolkit.bin');
    const { status, stdout, stderr } = append(repo, 'a.js', value('more')).tryGit([
      'commit',
      '-am',
      'work',
    ]);
    expect([status, (stdout + stderr).match(/toolkit: .*/g)]).toEqual([
      0,
      [expect.stringContaining('not installed')],
    ]);
  });

  test('a teammate whose toolkit is older than the entry is told to install', async () => {
    const repo = teammateOf(await indexed({ 'lefthook.yml': withFixer }), 'lefthook install');
    // Any version answers like this to an option that it does not know.
    repo.edit('.toolkit/hooks/restore.sh', (script) =>
      script.replace('--local', '--from-the-future'),
    );
    const { status, stdout, stderr } = append(repo, 'a.js', value('more')).tryGit([
      'commit',
      '-am',
      'work',
    ]);
    expect([status, (stdout + stderr).match(/(toolkit:|error) .*/g)]).toEqual([
      0,
      [expect.stringContaining('too old')],
    ]);
  });

  test("the team's own rc stays, and the job restores the hooks", async () => {
    const config = `rc: ./.theirs\n${lefthookConfig('true')}`;
    const repo = teammateOf(
      await indexed({ 'lefthook.yml': config, '.theirs': 'echo read >>.git/log\n' }),
      'lefthook install',
    );
    expect(await repo.commit({ 'c.js': value('c') }).verdicts({ ref: 'HEAD' })).toEqual([]);
    expect([
      repo.read('.git/log'),
      repo.read('.git/hooks/pre-commit').includes('toolkit.sh'),
    ]).toEqual(['read\n', true]);
  });
});

test.each([
  ['lefthook.yml', `---\nextends:\n- other.yml # shared\n\n${lefthookConfig('true')}`],
  ['lefthook.yml', lefthookConfig('true').replaceAll('\n', '\r\n')],
  [PRE_COMMIT_CONFIG, `${preCommitConfig('true')}\n# Last words\nci:\n  skip: [theirs]\n`],
])('%s gets its entry once, and uninstalling restores every byte', async (config, text) => {
  const repo = install(await indexed({ [config]: text }));
  const edited = repo.read(config);
  expect([edited.includes('.toolkit/hooks/'), install(repo).read(config)]).toEqual([true, edited]);
  repo.cli('hooks', 'uninstall');
  expect([repo.read(config), repo.git('status', '--porcelain')]).toEqual([text, '']);
});

test.each([
  ['lefthook.toml', '[pre-commit.commands.theirs]\nrun = "true"\n'],
  ['lefthook.yml', 'extends: [other.yml]\n'],
])('%s that cannot take lines is left alone, and the entry is printed', async (config, text) => {
  const repo = await indexed({ [config]: text });
  const { notes } = JSON.parse(repo.cli('hooks', 'install', '--json').stdout);
  expect([notes, repo.read(config)]).toEqual([
    [expect.stringMatching(/`extends`[\s\S]*hooks\/lefthook\.yml/)],
    text,
  ]);
});
