import type { Warning } from '../base/findings.ts';
import { invocationOf } from '../index/invocation.ts';
import { areHooksMissing } from '../setup/hooks/install.ts';
import { answer, type Options } from './answer.ts';

/**
 * The likeliest reason for a stale index, for a person at a terminal. It is about the clone and not the snapshot,
 * so it is no part of an answer.
 */
export async function missingHooksWarnings(options: Options): Promise<Warning[]> {
  if (process.env.CI) return [];
  const { warnings } = await answer(options, async (project) => {
    const { root, actions } = project.repository;
    if (root === null || actions === null || !(await areHooksMissing(project))) return { warnings: [] };
    const install = `${await invocationOf(project)} hooks install`;
    return {
      warnings: [{ message: `This clone has no hooks to keep the index fresh. Get them with \`${install}\`.` }],
    };
  });
  return warnings;
}
