import { firstOf } from '../../base/collections.ts';
import { anyOf } from '../../base/text.ts';
import type { Assignment, Call, Calls, Value } from '../../plugins/languages/calls.ts';
import type { Hazard } from './hazards.ts';

/** A file without one of these words reads no input. */
export const MAY_READ_INPUT = /\b(req|request|ctx|queryStringParameters)\b|\bevent\W+body/;

const INPUT = anyOf([
  /^(req|request|ctx|ctx\.request)\.(query|body|params|headers|cookies)\b/,
  /^c\.req\.\w/,
  /^event\.(body|queryStringParameters)\b/,
  /^(flask\.)?request\.(args|form|values|json|get_json|data)\b/,
  /^request\.(GET|POST|query_params|path_params)\b/,
]);

/**
 * The values by which a request's input reaches one argument of a call, from the source on. Empty
 * if it does not.
 */
export function inputReaching(
  argument: Value | undefined,
  { scopes }: Call,
  { assignments }: Calls,
): Value[] {
  const ofSameFunction = assignments.filter((assignment) => assignment.scopes[0] === scopes[0]);
  return (argument && trace(argument, ofSameFunction)) ?? [];
}

function trace(value: Value, assignments: readonly Assignment[]): Value[] | undefined {
  if (value.names.some((name) => INPUT.test(name))) return [value];
  return firstOf(value.names, (name) => {
    const [variable = ''] = name.split('.');
    const at = assignments.findLastIndex(
      (item) =>
        item.value.line <= value.line && item.value !== value && item.targets.includes(variable),
    );
    const earlier = assignments[at] && trace(assignments[at].value, assignments.slice(0, at));
    return earlier && [...earlier, value];
  });
}

/** `fate` completes the sentence "Input from a request". Without `steps` there is no hazard. */
export function inputHazards(fate: string, steps: readonly Value[], call: Call): Hazard[] {
  if (steps.length === 0) return [];
  const lines = new Set([...steps.map(({ line }) => line), call.line]);
  return [{ problem: `Input from a request ${fate}`, lines: [...lines] }];
}
