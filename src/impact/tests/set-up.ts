import type { Change } from '../../change/change.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isFolderSetUp, isTestCode } from '../../plugins/file-roles.ts';
import type { Reach } from '../reach.ts';
import type { Setting } from '../settings/settings.ts';
import type { Step } from '../step.ts';
import { WHOLE_FILE } from '../step.ts';

/** The set-up files that now do something else for every test that they serve. */
export async function affectedSetUp(change: Change, reach: Reach): Promise<Setting[]> {
  const { setUp } = await loadTests(change.head);
  const deleted = reach.files.filter(({ status }) => status === 'deleted').map(({ path }) => path);
  const former = deleted.some(isTestCode) ? (await change.base().then(loadTests)).setUp : [];
  const affected = new Set(
    reach.steps
      .filter((step) => setUp.has(step.path) && step.wave === 'runtime' && runsUnasked(step, reach))
      .map(({ path }) => path),
  );
  return [
    ...[...setUp].filter(([path]) => affected.has(path)),
    ...[...former].filter(([path]) => deleted.includes(path)),
  ].map(([path, covered]) => ({ path, reason: 'test set-up', covered }));
}

/** A fixture runs only for the tests that ask for it, and those are reached by its name. */
function runsUnasked({ path, name, sources }: Step, { links }: Reach): boolean {
  if (!isFolderSetUp(path) && !links.symbolsOf(path)?.hasFixtures) return true;
  return (
    name === WHOLE_FILE ||
    sources.some((source) => source.name === WHOLE_FILE && isTestCode(source.path))
  );
}
