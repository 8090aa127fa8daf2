import { isNamedAsTest } from '../../plugins/file-roles.ts';
import type { Step } from '../step.ts';
import type { Drift } from './drift.ts';
import type { Gate } from './frontier.ts';

/**
 * How many uses may lie between a newly mentioned name and the change. In a large program nearly
 * every name leads there in the end, so that following all would undo the recording.
 */
const MOST_HOPS = 2;

/**
 * The drift by which a test may now get to the change, although it did not then: code on its way
 * names what changed, or newly names something close to that.
 */
export function newWays(
  drift: readonly Drift[],
  steps: readonly Step[],
  gates: readonly Gate[],
): Drift[] {
  const running = steps.filter(({ wave, path }) => wave === 'runtime' && !isNamedAsTest(path));
  const namesWithin = (most: number): Set<string> =>
    new Set([
      ...gates.map(({ name }) => name.slice(name.lastIndexOf('.') + 1)),
      ...running.flatMap(({ name, method, hops }) => (hops <= most ? (method ?? name) : [])),
    ]);
  const [changed, close] = [namesWithin(0), namesWithin(MOST_HOPS)];
  return drift.filter(
    ({ name, mentions }) =>
      !mentions ||
      mentions.added.some((word) => close.has(word)) ||
      (name !== undefined && mentions.all.some((word) => changed.has(word))),
  );
}
