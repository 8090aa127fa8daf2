import type { InitResult } from '../../commands/init.ts';
import type { HooksResult, SetupResult } from '../../commands/install-hooks.ts';
import type { HookOutcome } from '../../commands/run-hook.ts';
import { blindSpotSection } from './blind-spots.ts';
import { checkText } from './check.ts';
import { columns, page, type Screen, section } from './screen.ts';

const ADVICE: Record<string, (install: string) => string> = {
  bypassed: (install) =>
    `Git does not run a bypassed hook. ${install} mends that, or says what does.`,
  outdated: (install) => `${install} brings the hooks up to this version.`,
};

export function setupText(
  { dryRun, actions, notes, blindSpots = [] }: SetupResult & Partial<InitResult>,
  screen: Screen,
): string {
  const rows = columns(
    actions.map(({ action, target }) => [action, target]),
    'll',
  );
  const touchesTracked = actions.some(({ target }) => !/^(git config |\.git\/|\/)/.test(target));
  const closing = dryRun
    ? 'Nothing was changed.'
    : touchesTracked
      ? 'Commit these files to share them.'
      : undefined;
  return page(
    actions.length === 0 ? ['Nothing to do.'] : section(screen, dryRun ? 'Would do' : 'Done', rows),
    // Line ends in a note are ours, and were escaped with the rest of the result.
    ...notes.map((note) => note.split('\\x0a')),
    blindSpotSection(screen, blindSpots),
    closing && actions.length > 0 ? [screen.paint('dim', closing)] : [],
  );
}

export function hooksText(result: HooksResult | HookOutcome, screen: Screen): string {
  if ('refusal' in result && result.refusal) return page([result.refusal]);
  if ('failedChecks' in result)
    return result.failedChecks.map((check) => checkText(check, screen)).join('\n');
  // It follows every install of the dependencies, and `npm pack`, whose output scripts read.
  if (result.local && result.verb === 'install' && !result.dryRun)
    return result.actions.length > 0 ? page(['toolkit: the git hooks are installed.']) : '';
  if (result.verb !== 'status') return setupText(result, screen);
  const { hooks, invocation, mergeDriver } = result;
  const rows = [
    ...hooks.map(({ name, state, path }) => [name, state, path ?? '']),
    ['merge driver', mergeDriver ? 'active' : 'absent'],
  ];
  const install = `\`${invocation} hooks install\``;
  const advice = hooks.every(({ state }) => state === 'absent')
    ? [`Install them with ${install}.`]
    : [...new Set(hooks.flatMap(({ state }) => ADVICE[state]?.(install) ?? []))];
  return page(columns(rows, 'lll'), advice);
}
