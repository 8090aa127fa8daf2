import type { Links } from '../code/links.ts';
import type { FindCallers } from './methods.ts';
import { stepsAfter, stepsToCallers } from './next-steps.ts';
import type { Seed, Step } from './step.ts';

/**
 * Follows the uses of changed names, nearest first: by distance, and within one distance by hops.
 * Each place is visited once for each wave, so the cost is linear in the uses that are reached.
 * Without `callersOf`, a method leads to every user of its class.
 */
export function spread(
  links: Links,
  seeds: readonly Seed[],
  follows: (step: Step) => boolean = () => true,
  callersOf?: FindCallers,
): Step[] {
  const visited = new Map<string, Step>();
  const queues: Step[][][] = [];
  const enqueue = (step: Step): void => {
    queues[step.distance] ??= [];
    const byHops = queues[step.distance] as Step[][];
    byHops[step.hops] ??= [];
    byHops[step.hops]?.push(step);
  };
  for (const seed of seeds)
    enqueue({ distance: 0, hops: 0, ...seed, sources: seed.previous ? [seed.previous] : [] });

  // Arrays that grow while they are read are the queue: a step only ever adds others at or after
  // its own place.
  for (const byHops of queues) {
    for (const steps of byHops ?? []) {
      for (const step of steps ?? []) {
        const key = keyOf(step);
        const known = visited.get(key);
        if (known) {
          known.sources.push(...step.sources);
          known.runsOnLoad ||= step.runsOnLoad === true;
        } else {
          visited.set(key, step);
          if (!step.isEnd && follows(step))
            for (const next of stepsToCallers(step, callersOf) ?? stepsAfter(links, step))
              enqueue(next);
        }
      }
    }
  }
  return [...visited.values()];
}

function keyOf({ path, kind, name, member, method, wave, isEnd = false }: Step): string {
  return [path, kind, name, member, method, wave, isEnd].join('\0');
}

/** The steps from which any of `ends` is reached. */
export function leadingTo(ends: Iterable<Step>): Set<Step> {
  const leading = new Set(ends);
  for (const step of leading) for (const source of step.sources) leading.add(source);
  return leading;
}
