// Times the hooks in turns with `node -e 0`, on a clone of a repository: node bench/hooks.mjs PATH
// [ROUNDS]
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bin, median, throwawayClone, timed } from './measure.mjs';

const [source, rounds = 15] = process.argv.slice(2);
const { dir, git } = throwawayClone(source);
const commitWithoutHooks = () =>
  git(['-c', 'core.hooksPath=/dev/null', 'commit', '--quiet', '--message', 'bench']);

// A setting of the clone's own keeps a hook manager of that repository out of the measurement.
git(['config', 'core.hooksPath', '.git/hooks']);
timed(dir, process.execPath, [bin, 'init', '--agents']);
git(['add', '--all']);
commitWithoutHooks();
const sources = git(['ls-files', '*.ts', '*.js'])
  .split('\n')
  .filter((path) => !path.endsWith('.d.ts'));

async function backgroundDone() {
  const local = join(dir, '.toolkit/local');
  while (
    existsSync(join(local, 'index.lock')) ||
    !readFileSync(join(local, 'index.json'), 'utf8').includes(git(['rev-parse', 'HEAD']))
  )
    await sleep(100);
  await sleep(200);
}

const times = {};
const record = (name, program, ...args) => {
  times[name] = [...(times[name] ?? []), timed(dir, program, args)];
};
for (let round = 0; round < rounds; round++) {
  const file = sources[Math.floor(((round + 0.5) * sources.length) / rounds)];
  for (const [name, text] of [
    ['pre-commit, body edit', `// ${round}`],
    ['pre-commit, new export', `export const bench${round} = 1;`],
  ]) {
    appendFileSync(join(dir, file), `\n${text}\n`);
    git(['add', file]);
    record('node -e 0', process.execPath, '-e', '0');
    record(name, '.git/hooks/pre-commit');
  }
  commitWithoutHooks();
  record('post-commit, foreground', '.git/hooks/post-commit');
  await backgroundDone();
  record('session start, fresh', 'sh', '.claude/hooks/toolkit.sh');
}
if (!git(['show', 'HEAD:PROJECT_INDEX.json']).includes('bench0'))
  throw new Error('pre-commit did not update the index');

console.log(`${sources.length} source files, median of ${rounds} rounds`);
for (const [name, values] of Object.entries(times)) {
  console.log(
    `${name.padEnd(26)}${median(values).toFixed(0).padStart(5)} ms  ${(median(values) / median(times['node -e 0'])).toFixed(2)} x`,
  );
}
