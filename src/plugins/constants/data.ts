import { type Evaluation, spend } from './evaluation.ts';
import { choiceOf, Fields, optionsOf, type Value } from './value.ts';

/** An object may hold itself. */
const DEEPEST = 8;

/**
 * The known parts of a value, as JSON would hold them. Where a condition decides, a list or an
 * object has all that it may have, a text is the first that it may be, and a switch is left out.
 */
export function toData(value: Value, evaluation: Evaluation, depth = 0): unknown {
  spend(evaluation);
  if (typeof value === 'boolean') return value;
  if (depth > DEEPEST) return undefined;
  const inner = (part: Value): unknown => toData(part, evaluation, depth + 1);
  const options = optionsOf(value);
  if (options.some(Array.isArray)) {
    return options
      .flat()
      .flatMap(optionsOf)
      .map(inner)
      .filter((item) => item !== undefined);
  }
  const objects = options.filter((option) => option instanceof Fields);
  if (objects.length === 0) return options.find((option) => typeof option === 'string');
  const keys = new Set(objects.flatMap((fields) => [...fields.keys()]));
  const valuesAt = (key: string): Value[] =>
    objects.filter((fields) => fields.has(key)).map((fields) => fields.get(key));
  return Object.fromEntries(
    [...keys]
      .map((key) => [key, inner(choiceOf(valuesAt(key)))])
      .filter(([, data]) => data !== undefined),
  );
}
