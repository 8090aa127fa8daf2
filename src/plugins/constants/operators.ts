import { Choice, combine, Fields, type Place, truthOf, Unknown, type Value } from './value.ts';

const LONGEST_TEXT = 10_000;

export function isPrimitive(value: Value): value is string | number | boolean | null | undefined {
  return value === null || (typeof value !== 'object' && typeof value !== 'function');
}

export function concatenate(parts: Value[], at: Place): Value {
  return combine(parts, (plain) => {
    const text = plain.every(isPrimitive) ? plain.map(String).join('') : undefined;
    return text === undefined || text.length > LONGEST_TEXT ? new Unknown(at) : text;
  });
}

/** For the operators that evaluate all their operands. */
export function operate(operator: string, operands: Value[], at: Place): Value {
  if (operator === ',') return operands.at(-1);
  if (operator === 'void') return undefined;
  if (operator === '!') {
    const truth = truthOf(operands[0]);
    return truth === undefined ? new Choice([true, false]) : !truth;
  }
  return combine(operands, ([left, right]) => {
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
      case '+':
        if (typeof left === 'string' || typeof right === 'string')
          return concatenate([left, right], at);
    }
    return new Unknown(at);
  });
}
