// Times whole processes in turns beside the peers, on a clone of a repository: npm run bench --
// PATH [ROUNDS]
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installPeers } from './install-peers.mjs';
import { bin, median, throwawayClone, timed } from './measure.mjs';
import { peakMemory } from './peak-memory.mjs';

const [path, roundsText = '5'] = process.argv.slice(2);
const source = path && resolve(process.env.INIT_CWD ?? '.', path);
const rounds = Number(roundsText);
const fits = (...args) => spawnSync('git', args, { cwd: source }).status === 0;
const isUsable =
  source &&
  fits('rev-parse', '--verify', 'HEAD~1') &&
  fits('ls-files', '--error-unmatch', '*.[jt]s');
if (!isUsable || !Number.isInteger(rounds) || rounds < 1) {
  console.error(
    'Name a JavaScript or TypeScript repository with two commits or more: npm run bench -- PATH [ROUNDS]',
  );
  process.exit(2);
}

const peers = installPeers();
const { dir, git } = throwawayClone(source);
const commit = git(['rev-parse', '--short', 'HEAD']);
const remove = (...paths) => {
  for (const name of paths) rmSync(join(dir, name), { recursive: true, force: true });
};

// The last two commits are made again with an index, so that `check` has one to judge at both ends.
const [base, head] = ['HEAD~1', 'HEAD'].map((revision) => git(['rev-parse', revision]));
const commitWithIndex = () => {
  timed(dir, process.execPath, [bin, 'index']);
  git(['add', '--force', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md']);
  git(['commit', '--quiet', '--allow-empty', '--no-verify', '--message', 'bench']);
};
process.env.GIT_COMMITTER_DATE = git(['log', '-1', '--format=%cI']);
git(['reset', '--quiet', '--hard', base]);
commitWithIndex();
git(['read-tree', '--reset', '-u', head]);
git(['checkout', 'HEAD', '--', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md']);
commitWithIndex();

const sources = git(['ls-files', '*.ts', '*.tsx', '*.js', '*.jsx'])
  .split('\n')
  .filter((name) => !name.endsWith('.d.ts'));

/** Each round edits another file, and gives it content that no cache has seen. */
let edits = 0;
function withEdit() {
  const file = join(dir, sources[Math.floor(((++edits * 0.618) % 1) * sources.length)]);
  const before = readFileSync(file);
  writeFileSync(file, `${before}\nexport const bench${edits} = 1;\n`);
  return () => writeFileSync(file, before);
}
function withoutIndex() {
  remove('.git/toolkit', '.toolkit/local', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md');
  return () => git(['checkout', '--', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md']);
}

const node = (...args) => [process.execPath, args];
const toolkit = (...args) => node(bin, ...args);
const fallowCycles = [peers.fallow, ['dead-code', '--circular-deps']];
const withArguments = ([program, ...first], ...rest) => [program, [...first, ...rest]];
const madgeSettings = [
  '--extensions',
  'ts,tsx,js,jsx,mjs,cjs',
  ...(existsSync(join(dir, 'tsconfig.json')) ? ['--ts-config', 'tsconfig.json'] : []),
];
const ofLastCommit = ['--base', 'HEAD~1'];

/** `setUp` may return a function that undoes it. A `warm` command has run once just before. */
const CASES = [
  { name: 'node -e 0', run: node('-e', '0') },
  { name: '--help', run: toolkit('--help'), beside: ['node -e 0'] },
  { name: 'fallow cycles, cold', run: fallowCycles, setUp: () => remove('.fallow') },
  {
    name: 'cycles, cold',
    run: toolkit('cycles'),
    setUp: () => remove('.git/toolkit'),
    beside: ['fallow cycles, cold', 'madge', 'dependency-cruiser'],
  },
  { name: 'fallow cycles, warm', run: fallowCycles, warm: true },
  { name: 'cycles, warm', run: toolkit('cycles'), warm: true, beside: ['fallow cycles, warm'] },
  { name: 'fallow audit, warm', run: [peers.fallow, ['audit', ...ofLastCommit]], warm: true },
  ...['check', 'impact'].map((command) => ({
    name: `${command}, warm`,
    run: toolkit(command, ...ofLastCommit),
    warm: true,
    beside: ['fallow cycles, warm', 'fallow audit, warm'],
  })),
  { name: 'fallow cycles, after an edit', run: fallowCycles, warm: true, setUp: withEdit },
  ...[['cycles'], ['check', ...ofLastCommit], ['impact', ...ofLastCommit]].map((args) => ({
    name: `${args[0]}, after an edit`,
    run: toolkit(...args),
    warm: true,
    setUp: withEdit,
    beside: ['fallow cycles, after an edit'],
  })),
  { name: 'madge', run: withArguments(peers.madge, '--circular', ...madgeSettings, '.') },
  { name: 'index, cold', run: toolkit('index'), setUp: withoutIndex, beside: ['madge'] },
  {
    name: 'dependency-cruiser',
    run: withArguments(peers.cruiser, '--no-config', '--output-type', 'null', '.'),
  },
];

async function measure({ run, warm, setUp }, instrument) {
  if (warm) timed(dir, ...run);
  const undo = setUp?.();
  try {
    return await instrument(dir, ...run);
  } finally {
    undo?.();
  }
}

const times = new Map(CASES.map(({ name }) => [name, []]));
for (let round = 0; round < rounds; round++) {
  for (const item of CASES) times.get(item.name).push(await measure(item, timed));
}

const versions = Object.entries(peers.versions).map((entry) => entry.join(' '));
console.log(`${commit}, ${sources.length} source files, medians of ${rounds} rounds`);
console.log(`The toolkit on Node ${process.versions.node}, beside ${versions.join(', ')}`);
for (const item of CASES) {
  const own = times.get(item.name);
  const ratios = (item.beside ?? []).map(
    (peer) =>
      `${median(own.map((time, round) => time / times.get(peer)[round])).toFixed(2)} x ${peer}`,
  );
  const memory = await measure(item, peakMemory);
  console.log(
    `${item.name.padEnd(30)}${median(own).toFixed(0).padStart(6)} ms ${memory.toFixed(0).padStart(5)} MB   ${ratios.join('; ')}`.trimEnd(),
  );
}
console.log(
  "fallow's two commands do other analysis too: unused code, and in `audit` also complexity and duplicates.",
);
