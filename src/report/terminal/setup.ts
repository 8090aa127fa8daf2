import type { HooksResult, SetupResult } from '../../commands/hooks.ts';
import type { HookOutcome } from '../../commands/run-hook.ts';
import { checkText } from './check.ts';
import { columns, page, type Screen, section } from './screen.ts';

const ADVICE: Record<string, string> = {
  bypassed: 'Git does not run a bypassed hook. `npx toolkit hooks install` puts it where git looks.',
  outdated: '`npx toolkit hooks install` brings the hooks up to this version.',
};

export function setupText({ dryRun, actions, notes }: SetupResult, screen: Screen): string {
  const rows = columns(
    actions.map(({ action, target }) => [action, target]),
    'll',
  );
  const touchesTracked = actions.some(({ target }) => !/^(git config |\.git\/|\/)/.test(target));
  const closing = dryRun ? 'Nothing was changed.' : touchesTracked ? 'Commit these files to share them.' : undefined;
  return page(
    actions.length === 0 ? ['Nothing to do.'] : section(screen, dryRun ? 'Would do' : 'Done', rows),
    // Line ends in a note are ours, and were escaped with the rest of the result.
    ...notes.map((note) => note.split('\\x0a')),
    closing && actions.length > 0 ? [screen.paint('dim', closing)] : [],
  );
}

export function hooksText(result: HooksResult | HookOutcome, screen: Screen): string {
  if ('failedChecks' in result) return result.failedChecks.map((check) => checkText(check, screen)).join('\n');
  if (result.verb !== 'status') return setupText(result, screen);
  const { hooks, manager, mergeDriver } = result;
  const rows = [
    ...hooks.map(({ name, state, path }) => [name, state, path ?? '']),
    ['merge driver', mergeDriver ? 'active' : 'absent'],
  ];
  const isManaged = manager !== 'git' && manager !== 'husky';
  const advice = hooks.every(({ state }) => state === 'absent')
    ? [
        isManaged
          ? `Hooks in the config of ${manager} are not shown here.`
          : 'Install them with `npx toolkit hooks install`.',
      ]
    : [...new Set(hooks.flatMap(({ state }) => ADVICE[state] ?? []))];
  return page(columns(rows, 'lll'), advice);
}
