import type { Step } from '../../plugins/languages/load-program.ts';
import { ITEM } from '../../plugins/languages/load-program.ts';
import { forEachItem } from './evaluate-calls.ts';
import { scopeWith } from './evaluate-definitions.ts';
import type { Frame } from './frame.ts';
import { inDoubt, inScope, runSteps } from './frame.ts';
import { tolerate } from './reads.ts';
import type { Value } from './values.ts';
import { newScope, truthOf, UNKNOWN } from './values.ts';

type FlowKind =
  | 'block'
  | 'if'
  | 'not'
  | 'equals'
  | 'and'
  | 'or'
  | 'each'
  | 'maybe'
  | 'return'
  | 'throw'
  | 'await';

/** The steps that decide what runs next. */
export function evaluateFlow(step: Extract<Step, { do: FlowKind }>, frame: Frame): Value {
  const run = (inner: Step | undefined): Value =>
    inner ? frame.machine.evaluate(inner, frame) : UNKNOWN;
  const test = (inner: Step): Value => tolerate(run(inner));
  switch (step.do) {
    case 'block':
      if (!step.locals) return runSteps(step.body, frame);
      return inScope(newScope(frame.scope, step.locals, frame.region), frame, () =>
        runSteps(step.body, frame),
      );
    case 'if': {
      const truth = truthOf(test(step.test));
      if (truth !== undefined) return run(truth ? step.yes : step.no);
      inDoubt(frame, () => run(step.yes));
      return inDoubt(frame, () => run(step.no));
    }
    case 'not': {
      const truth = truthOf(test(step.value));
      return truth === undefined ? UNKNOWN : { kind: 'constant', value: !truth };
    }
    case 'equals':
      return compare(test(step.left), test(step.right));
    case 'and':
    case 'or': {
      const left = test(step.left);
      const truth = truthOf(left);
      if (truth === undefined) return inDoubt(frame, () => run(step.right));
      return truth === (step.do === 'and') ? run(step.right) : left;
    }
    case 'each':
      return forEachItem(run(step.over), frame, (item) =>
        inScope(scopeWith({ [ITEM]: item }, frame), frame, () => run(step.body)),
      );
    case 'maybe': {
      const wasCaught = frame.isCaught;
      frame.isCaught ||= step.isCaught ?? false;
      inDoubt(frame, () => run(step.body));
      frame.isCaught = wasCaught;
      return UNKNOWN;
    }
    case 'return':
    case 'throw': {
      const value = run(step.value);
      if (step.do === 'return') frame.result ??= value;
      frame.exit ??= step.do;
      return UNKNOWN;
    }
    case 'await':
      run(step.value);
      // The rest of a function runs after the load. The rest of a module runs after others that do
      // not wait for it.
      if (frame.closure) frame.exit = 'throw';
      else if (frame.caller) frame.machine.isOrderInDoubt = true;
      return UNKNOWN;
  }
}

function compare(left: Value, right: Value): Value {
  if (left.kind === 'constant' && right.kind === 'constant') {
    // In Python, `1 == True`.
    const mayBeConverted =
      [left, right].some(({ value }) => typeof value === 'boolean') &&
      typeof left.value !== typeof right.value;
    const isAbsent = left.value === undefined || right.value === undefined;
    return mayBeConverted && !isAbsent
      ? UNKNOWN
      : { kind: 'constant', value: left.value === right.value };
  }
  const isDefined =
    left.kind === 'thing' && right.kind === 'constant' && (right.value ?? null) === null;
  return isDefined ? { kind: 'constant', value: false } : UNKNOWN;
}
