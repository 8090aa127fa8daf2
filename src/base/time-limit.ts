import { runInNewContext } from 'node:vm';
import { errorMessage, ToolkitError } from './errors.ts';

const LIMIT_MS = 3000;
const ITEMS_PER_LIMIT = 5000;

/**
 * For work that runs a pattern from outside. Only `vm` can stop a regular expression that
 * backtracks without end.
 */
export function withinTimeLimit<Value>(work: () => Value): Value {
  try {
    return runInNewContext('work()', { work }, { timeout: LIMIT_MS });
  } catch (error) {
    if ((error as { code?: unknown } | null)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new ToolkitError(
      `The pattern was stopped after ${LIMIT_MS / 1000} seconds.`,
      'Avoid nested repetition such as (a+)+, or search fewer paths.',
    );
  }
}

/**
 * Like `flatMap`, with the limit for each few items, so that a sound pattern is not stopped for a
 * repository's size.
 */
export function flatMapWithinTimeLimit<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result[],
): Result[] {
  const parts: Result[][] = [];
  for (let from = 0; from < items.length; from += ITEMS_PER_LIMIT) {
    parts.push(
      withinTimeLimit(() =>
        items.slice(from, from + ITEMS_PER_LIMIT).flatMap((item) => work(item)),
      ),
    );
  }
  return parts.flat();
}

export function regularExpression(pattern: string): RegExp {
  try {
    return new RegExp(pattern.replace(/^\(\?i\)/, ''), pattern.startsWith('(?i)') ? 'i' : '');
  } catch (error) {
    throw new ToolkitError(
      `${errorMessage(error)}.`,
      'Put a backslash before signs such as ( [ * that mean themselves.',
    );
  }
}
