import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, loopingTax, shop } from '../support/sources.js';

const withRules = (rules, files = shop) =>
  Repo.create({ ...files, [CONFIG]: `rules:\n  ${rules}\n` });

test.each([
  ['cycle: error', ['error cycle'], 1],
  ['cycle: warning', ['warning cycle'], 0],
  ['cycle: off', [], 0],
])('%s', async (rules, verdicts, status) => {
  const repo = withRules(rules).write(loopingTax);
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(verdicts);
  expect(repo.cli('check', '--base', 'HEAD').status).toBe(status);
  const { findings } = await repo.run('audit');
  const ofCycles = findings.filter(({ rule }) => rule === 'cycle');
  expect(ofCycles.map(({ severity }) => `${severity} cycle`)).toEqual(verdicts);
});

test('a rule that only advises can be made to fail', async () => {
  const files = {
    'a.js': "export const later = () => import('./b.js');\n",
    'b.js': 'export {};\n',
  };
  const repo = withRules('dangling-import: error', files).write({ 'b.js': null });
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(['error dangling-import']);
});

test('a remark of the review joins the gate once it has a severity', async () => {
  const suppressed = { 'src/new.ts': '// @ts-ignore\nexport const size: number = "1";\n' };
  expect(await Repo.create(shop).write(suppressed).verdicts({ base: 'HEAD' })).toEqual([]);
  const repo = withRules('new-suppression: error').write(suppressed);
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(['error new-suppression']);
});

test.each([
  ['cycles: off', ':2: unknown key "cycles". The nearest valid key is "cycle".'],
  ['cycle: warn', ':2: "rules.cycle" must be one of error, warning, off, not "warn".'],
])('%s is refused', async (rules, message) => {
  await expect(withRules(rules).run('check')).rejects.toThrow(message);
});

test('a pass does not vouch for a rule that is off', () => {
  const { stdout } = withRules('cycle: off').write(loopingTax).cli('check', '--base', 'HEAD');
  expect(stdout).toMatch(
    /Passed: no new load crashes or layer violations\.\n.*Switched off: cycle\./,
  );
});
