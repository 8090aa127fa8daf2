import { expect, test } from 'vitest';
import { compare, SYSTEMS, writePrograms } from '../../bench/load-graphs/compare.mjs';
import { Repo } from '../support/repo.js';

const SEEDS = Array.from({ length: 80 }, (_, at) => 50_000 + at);

test.each(SYSTEMS)('generated %s programs crash when the runtime says so', async (system) => {
  const repo = Repo.create({ 'README.md': '' });
  const programs = writePrograms(repo.dir, system, SEEDS);
  const { findings } = await repo.run('check', { base: 'HEAD' });
  const { real, missed, falselyClaimed } = compare(programs, findings);
  expect(falselyClaimed).toEqual([]);
  expect(real).toBeGreaterThan(10);
  expect(missed.length / real).toBeLessThanOrEqual(0.05);
});
