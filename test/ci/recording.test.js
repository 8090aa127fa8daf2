import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { recorded, shop, taxes } from '../recording/support.js';
import { projectRoot } from '../support/repo.js';
import { checkOut, runAction } from '../support/runner.js';
import { node24 } from '../support/tools.js';
import { workflowProblems } from '../support/workflow-schema.js';

beforeAll(() => void node24(), 600_000);

const LOCAL = '.toolkit/local/recording.json';

test('the recipe in the docs is a valid workflow', () => {
  const [, recipe] = /```yaml\n([^`]*)```/.exec(
    readFileSync(join(projectRoot, 'docs/recording.md'), 'utf8'),
  );
  expect(workflowProblems(recipe)).toEqual([]);
});

test('the Action picks tests with a restored recording, and refuses one that the change brings', async () => {
  const origin = recorded(shop).commit({ 'src/tax.js': taxes().replace('19', '20') });
  const text = origin.read(LOCAL);
  const runWith = (files, inputs) =>
    runAction({
      workspace: checkOut(origin, 'main').write(files),
      event: 'push',
      payload: { before: origin.id('HEAD~1') },
      inputs,
      ref: 'refs/heads/main',
    });
  const testsWith = async (...given) => JSON.parse((await runWith(...given)).outputs.tests);
  expect(await testsWith({})).toHaveLength(3);
  expect(await testsWith({ [LOCAL]: text })).toEqual(['test/home.test.js']);
  expect(await testsWith({ 'kept.json': text }, { recording: 'kept.json' })).toEqual([
    'test/home.test.js',
  ]);

  origin.git('add', '--force', LOCAL);
  origin.commit();
  const { status, log } = await runWith({});
  expect(status).not.toBe(0);
  expect(log).toContain('is tracked by git');
});
