// Compares `load-crash` with the real Node and Python: node bench/load-crashes.mjs [GRAPHS]
// [FIRST_SEED]
import { execFileSync, spawnSync } from 'node:child_process';
import { compare, SYSTEMS, writePrograms } from './load-graphs/compare.mjs';
import { bin, percent, throwawayFolder } from './measure.mjs';

const [graphs = 2100, firstSeed = 1] = process.argv.slice(2).map(Number);
const each = Math.ceil(graphs / SYSTEMS.length);
const IDENTITY = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid'];

for (const [at, system] of SYSTEMS.entries()) {
  const cwd = throwawayFolder().dir;
  const seeds = Array.from({ length: each }, (_, offset) => firstSeed + at * each + offset);
  const programs = writePrograms(cwd, system, seeds);
  execFileSync('git', ['init', '--quiet'], { cwd });
  execFileSync('git', [...IDENTITY, 'commit', '--quiet', '--allow-empty', '-m', 'Start'], { cwd });
  const { stdout } = spawnSync(process.execPath, [bin, 'check', '--base', 'HEAD', '--json'], {
    cwd,
    maxBuffer: 2 ** 30,
  });
  const { real, missed, falselyClaimed } = compare(programs, JSON.parse(stdout).findings);
  console.log(
    `${system}: ${real} of ${each} crash. Found ${percent(real - missed.length, real)}, falsely claimed ${falselyClaimed.length}.`,
  );
  if (missed.length > 0) console.log(`  missed: ${missed.join(' ')}`);
  if (falselyClaimed.length > 0) console.log(`  false: ${falselyClaimed.join(' ')}`);
}
