import type { CallStep, Step } from '../../plugins/languages/load-program.ts';
import type { Frame } from './frame.ts';
import { inDoubt } from './frame.ts';
import type { Arguments } from './invoke.ts';
import { initialize, instantiate, invoke, readMember } from './invoke.ts';
import { insistOn } from './reads.ts';
import type { Value } from './values.ts';
import { findBinding, UNKNOWN } from './values.ts';

/**
 * The methods of a list that call their argument for every item, and those that may stop sooner.
 */
const CALLS_FOR_EACH = ['map', 'forEach', 'filter', 'flatMap'];
const CALLS_FOR_SOME = ['find', 'findLast', 'findIndex', 'some', 'every', 'reduce', 'sort', 'from'];
const MOST_ITEMS = 8;

export function evaluateCall(step: CallStep, frame: Frame): Value {
  const { machine } = frame;
  const { callee: target, line } = step;
  const self = receiverOf(target, frame);
  const name = target.do === 'member' ? target.name : undefined;
  const callee =
    target.do === 'member' && self
      ? readMember(self, name, target.line, frame)
      : machine.evaluate(target, frame);

  const positional = step.args.map((argument) => machine.evaluate(argument, frame));
  const named =
    step.named &&
    new Map(
      Object.entries(step.named).map(([key, value]) => [key, machine.evaluate(value, frame)]),
    );
  const args: Arguments = { self, positional, named, areHidden: step.hasSpread, line };
  if (step.isNew) return instantiate(callee, args, frame);
  if (target.do === 'super' && target.name === undefined) {
    initialize(callee, args, frame);
    return UNKNOWN;
  }
  if (self && name !== undefined && callee.kind === 'unknown') {
    const result = callBuiltInMethod(self, name, args, frame);
    if (result) return result;
  }
  return invoke(callee, args, frame);
}

function receiverOf(callee: Step, frame: Frame): Value | undefined {
  if (callee.do === 'member') return frame.machine.evaluate(callee.of, frame);
  return callee.do === 'super' ? findBinding(frame.scope, 'this')?.value : undefined;
}

/** The methods of functions and lists that run code at once. Undefined for any other. */
function callBuiltInMethod(
  self: Value,
  name: string,
  args: Arguments,
  frame: Frame,
): Value | undefined {
  const [first, ...rest] = args.positional;
  if (self.kind === 'thing' && self.closure && (name === 'call' || name === 'apply')) {
    return invoke(
      self,
      { ...args, self: first, positional: rest, areHidden: args.areHidden || name === 'apply' },
      frame,
    );
  }
  const callback = args.positional.find((value) => value.kind === 'thing' && value.closure);
  const visitsAll = CALLS_FOR_EACH.includes(name);
  if (callback && (visitsAll || CALLS_FOR_SOME.includes(name))) {
    return forEachItem(visitsAll ? self : UNKNOWN, frame, (item) =>
      invoke(callback, { positional: [item, UNKNOWN, UNKNOWN, UNKNOWN], line: args.line }, frame),
    );
  }
  // Any other method of a list may empty it.
  if (self.kind === 'thing') delete self.items;
  return undefined;
}

/** For a list that is not known, it may run or not. */
export function forEachItem(list: Value, frame: Frame, visit: (item: Value) => unknown): Value {
  insistOn(list, frame);
  const items = list.kind === 'thing' && !list.isOpen ? (list.items ?? []) : [];
  for (const item of items.slice(0, MOST_ITEMS)) if (!frame.exit) visit(item);
  const mayHaveMore = items.length === 0 || items.length > MOST_ITEMS;
  return mayHaveMore && !frame.exit ? inDoubt(frame, () => visit(UNKNOWN)) : UNKNOWN;
}
