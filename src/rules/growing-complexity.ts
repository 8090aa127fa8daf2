import { loadBackground } from '../change/background.ts';
import type { Change } from '../change/change.ts';
import type { FunctionComplexity } from '../code/complexity.ts';
import { loadFunctionComplexity } from '../code/complexity.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Problem, Rule } from './rule.ts';

/**
 * A function is remarked on when it has at least so many branches, and has gained so many. Some
 * more in one that was huge already are no reason to split it in this change.
 */
const LEAST = { branches: 15, gain: 7, shareGained: 1 / 3 };

export const rule: Rule = {
  async judge(change) {
    const files = (await change.files()).filter(
      ({ path, status }) => isProduct(path) && status !== 'deleted',
    );
    if (files.length === 0) return [];
    const { hotspots } = await loadBackground(await change.base());
    const problems = files.map(({ path, oldPath = path }) =>
      hotspots.some((spot) => spot.path === oldPath) ? grownIn(path, oldPath, change) : [],
    );
    return (await Promise.all(problems)).flat();
  },
};

async function grownIn(path: string, oldPath: string, change: Change): Promise<Problem[]> {
  const [before, after] = await Promise.all([
    loadFunctionComplexity(await change.base(), oldPath),
    loadFunctionComplexity(change.head, path),
  ]);
  // Branches that only moved to another function, as in a renaming, make nothing worse.
  const gainOfFile = total(after) - total(before);
  return after.flatMap(({ name, line, branches }) => {
    const former = before.find((old) => old.name === name)?.branches;
    const gain = Math.min(gainOfFile, branches - (former ?? 0));
    const isNotable =
      branches >= LEAST.branches && gain >= Math.max(LEAST.gain, branches * LEAST.shareGained);
    // A new name with more branches than the file gained holds old code.
    if (!isNotable || (former === undefined && gain < branches)) return [];
    const growth =
      former === undefined ? `is new, with ${branches}` : `grows from ${former} to ${branches}`;
    return {
      identity: [path, name],
      message: `\`${name}\` ${growth} branches, in a hotspot.`,
      evidence: [{ path, line }],
      paths: [path],
    };
  });
}

function total(functions: readonly FunctionComplexity[]): number {
  return functions.reduce((sum, { branches }) => sum + branches, 0);
}
