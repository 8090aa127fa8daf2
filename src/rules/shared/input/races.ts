// What a handler does that goes wrong once two requests overlap.

import { isClosure, type Source } from '../../../plugins/constants/closures.ts';
import type { Scope } from '../../../plugins/constants/evaluation.ts';
import { Fields, type Place, type Value } from '../../../plugins/constants/value.ts';
import type { Expression } from '../../../plugins/languages/constants.ts';
import { inputsIn } from './input.ts';
import type { Flow } from './watch.ts';

type TextOf = (source: Source) => string;

/** A module's scope lies directly in that of the globals. */
function isOfModule(name: string, scope: Scope): boolean {
  if (!scope.names.has(name)) return scope.outer !== undefined && isOfModule(name, scope.outer);
  return scope.outer !== undefined && scope.outer.outer === undefined;
}

/** `fileText` shows whether anything guards the variable. */
export function sharedWrite(
  target: Expression,
  value: Value,
  scope: Scope,
  fileText: string,
): Flow | undefined {
  const variable = target.is === 'member' ? target.of : target;
  if (variable.is !== 'name' || !isOfModule(variable.name, scope)) return undefined;
  if (/\bR?Lock\(|\b[mM]utex\b|\bOnce\b/.test(fileText)) return undefined;
  const write = { path: scope.path, line: target.line, detail: `writes ${variable.name}` };
  if (target.is === 'member') {
    const isMap = new RegExp(`\\b${variable.name}\\b[ =]+(make\\()?map\\[`).test(fileText);
    const problem = `A handler writes the shared map ${variable.name} without a lock`;
    return isMap ? { rule: 'shared-state', problem, steps: [write] } : undefined;
  }
  const [source] = inputsIn(value instanceof Fields ? [...value.values()] : value).flatMap(
    ({ steps }) => steps,
  );
  return (
    source && {
      rule: 'shared-state',
      problem: `A handler keeps one request's input in ${variable.name}, which all requests share`,
      steps: source.line === write.line ? [write] : [{ ...source, detail: 'the input' }, write],
    }
  );
}

/** In JavaScript such work does run, so it counts only where nothing would catch its failure. */
export function unawaitedCall(callee: Value, at: Place, textOf: TextOf): Flow | undefined {
  if (!isClosure(callee) || !callee.code.isAsync) return undefined;
  const { source, code } = callee;
  const isPython = at.path.endsWith('.py');
  const text = textOf(source);
  const isHarmless = isPython
    ? (code.decorators ?? []).length > 0
    : !/\bawait\b/.test(text) || /\bcatch\b/.test(text);
  if (isHarmless) return undefined;
  const name = source.name ?? 'an async function';
  return {
    rule: 'unawaited-work',
    problem: isPython
      ? `${name} is called without await, so it never runs,`
      : `${name} is started during a request, and nothing awaits it or catches its failure,`,
    steps: [
      { path: source.path, line: source.line, detail: 'is async' },
      { ...at, detail: 'the call' },
    ],
  };
}
