// Times the commands on generated repositories: node bench/scale.mjs [FILES:COMMITS...]

import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate, importOf, NEWEST_COMMIT, pathOf } from './generate.mjs';
import { bin, median, throwawayFolder, timed } from './measure.mjs';
import { peakMemory } from './peak-memory.mjs';

const STEPS = ['2500:1000', '25000:1000', '100000:1000', '2500:10000', '2500:100000'];
const WARM_ROUNDS = 5;

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
const folderSize = (folder) =>
  readdirSync(folder, { recursive: true }).reduce(
    (sum, name) => sum + statSync(join(folder, name)).size,
    0,
  );

async function measure(files, commits) {
  const { dir, git } = throwawayFolder();
  await generate(dir, files, commits);
  const seconds = (...args) => timed(dir, process.execPath, [bin, ...args]) / 1000;
  /** Memory is sampled only now and then, which leaves the time of a run this long as it is. */
  const cold = async (...args) => {
    rmSync(join(dir, '.git/toolkit'), { recursive: true, force: true });
    const start = performance.now();
    const memory = await peakMemory(dir, process.execPath, [bin, ...args], 50);
    return { time: (performance.now() - start) / 1000, memory };
  };
  const show = (name, { time, memory }) =>
    console.log(
      `  ${name.padEnd(34)}${time.toFixed(2).padStart(7)} s ${memory.toFixed(0).padStart(5)} MB`,
    );

  console.log(`${files} source files, ${commits} commits`);
  show('hotspots of all history, cold', await cold('hotspots', '--days', '36500'));
  show('index, cold', await cold('index'));
  const index = readFileSync(join(dir, 'PROJECT_INDEX.json'));
  const packed = gzipSync(index).length;
  console.log(
    `  PROJECT_INDEX.json ${megabytes(index.length)} MB (${megabytes(packed)} MB compressed), cache ${megabytes(folderSize(join(dir, '.git/toolkit')))} MB`,
  );
  process.env.GIT_COMMITTER_DATE = `${NEWEST_COMMIT + 60} +0000`;
  git(['add', '--all']);
  git(['commit', '--quiet', '--message', 'index']);

  // Each change is new to the cache, and leaves the index stale.
  let changes = 0;
  const withChange = async (isNewFile, run) => {
    const file = Math.floor(files / 2) + 5 * ++changes;
    const path = join(dir, isNewFile ? pathOf(file).replace('part', 'new') : pathOf(file));
    const before = isNewFile ? '' : readFileSync(path, 'utf8');
    writeFileSync(
      path,
      `${importOf(file, 0).replace('compute0', 'compute0 as first')}${before}export const added${changes} = first;\n`,
    );
    const result = await run();
    if (isNewFile) rmSync(path);
    else writeFileSync(path, before);
    return result;
  };
  const coldCheck = await withChange(false, () => cold('check'));
  show('check, cold', coldCheck);
  for (const [name, isNewFile] of [
    ['a new import and export', false],
    ['a new file', true],
  ]) {
    const times = [];
    for (let round = 0; round < WARM_ROUNDS; round++)
      times.push(await withChange(isNewFile, () => seconds('check')));
    console.log(
      `  ${`check after ${name}`.padEnd(35)}${median(times).toFixed(2).padStart(6)} s  ${(median(times) / coldCheck.time).toFixed(3)} x cold`,
    );
  }
  rmSync(dir, { recursive: true, force: true });
}

for (const step of process.argv.length > 2 ? process.argv.slice(2) : STEPS) {
  const [files, commits = 1000] = step.split(':').map(Number);
  await measure(files, commits);
}
