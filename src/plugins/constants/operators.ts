import {
  Choice,
  choiceOf,
  combine,
  Fields,
  type Place,
  spreadItems,
  truthOf,
  Unknown,
  type Value,
} from './value.ts';

const LONGEST_TEXT = 10_000;
const MOST_PARTS = 50;
const LONGEST_LIST = 10_000;

export function isPrimitive(value: Value): value is string | number | boolean | null | undefined {
  return value === null || (typeof value !== 'object' && typeof value !== 'function');
}

export function concatenate(parts: Value[], at: Place): Value {
  return combine(parts, (plain) => {
    if (!plain.every(isPrimitive)) {
      const flat = plain.flatMap((part) =>
        part instanceof Unknown ? (part.parts ?? [part]) : [part],
      );
      return Object.assign(new Unknown(at), { parts: flat.slice(0, MOST_PARTS) });
    }
    const text = plain.map(String).join('');
    return text.length > LONGEST_TEXT ? new Unknown(at) : text;
  });
}

/** Fills the holes of a format, such as `%s` or `{}`, in order or by the name or number in them. */
export function fillIn(format: string, hole: RegExp, args: Value[], at: Place): Value {
  const named = args.find((arg) => arg instanceof Fields);
  let next = 0;
  const parts = format.split(hole).map((part, index) => {
    if (index % 2 === 0) return part ?? '';
    if (!part) return args[next++];
    return /^\d+$/.test(part) ? args[Number(part)] : (named?.get(part) ?? new Unknown(at));
  });
  return concatenate(parts, at);
}

export const PERCENT_HOLE = /%(?:\((\w+)\))?[-+#\d.]*[sdvqr]/;

/** What is added under an unknown condition may be absent. */
export function asAdded(items: Value[], isInDoubt: boolean): Value[] {
  return isInDoubt ? items.map((item) => choiceOf([item, undefined])) : items;
}

/** For the operators that evaluate all their operands. */
export function operate(operator: string, operands: Value[], at: Place, isInDoubt = false): Value {
  if (operator === '?') return new Unknown(at, '', operands);
  if (operator === ',') return operands.at(-1);
  if (operator === 'void') return undefined;
  if (operator === '!') {
    const truth = truthOf(operands[0]);
    return truth === undefined ? new Choice([true, false]) : !truth;
  }
  return combine(operands, ([left, right]) => {
    if (operator === '+=' && Array.isArray(left) && left.length < LONGEST_LIST) {
      left.push(...asAdded(spreadItems(right), isInDoubt));
      return left;
    }
    if (operator === '+' || operator === '+=') return add(left, right, at);
    if (operator === '%' && typeof left === 'string')
      return fillIn(left, PERCENT_HOLE, [right].flat(), at);
    if (left instanceof Unknown || right instanceof Unknown) return new Unknown(at);
    switch (operator) {
      case 'typeof':
        return typeof left;
      case '===':
        return left === right;
      case '!==':
        return left !== right;
      case '==':
        return (left ?? null) === (right ?? null);
      case '!=':
        return (left ?? null) !== (right ?? null);
      case 'in':
        if (!(right instanceof Fields) || typeof left !== 'string') break;
        return right.has(left) || (right.rest ?? false);
    }
    return new Unknown(at);
  });
}

export function joinLists(lists: Value[], at: Place): Value {
  const items = lists.flatMap(spreadItems);
  return items.length > LONGEST_LIST ? new Unknown(at) : items;
}

function add(left: Value, right: Value, at: Place): Value {
  if (Array.isArray(left) || Array.isArray(right)) return joinLists([left, right], at);
  return typeof left === 'number' && typeof right === 'number'
    ? new Unknown(at)
    : concatenate([left, right], at);
}
