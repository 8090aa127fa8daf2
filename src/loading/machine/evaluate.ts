import type { Step } from '../../plugins/languages/load-program.ts';
import { evaluateCall } from './evaluate-calls.ts';
import {
  defineClass,
  defineFunction,
  definePythonClass,
  readBase,
} from './evaluate-definitions.ts';
import { evaluateFlow } from './evaluate-flow.ts';
import type { Frame } from './frame.ts';
import { readMember } from './invoke.ts';
import { assignName, readName, setMember } from './members.ts';
import { forgetEarlyTake } from './outdated-exports.ts';
import { insistOn, release, tolerate } from './reads.ts';
import type { Value } from './values.ts';
import { findBinding, newThing, UNKNOWN } from './values.ts';

/**
 * Runs one step. What cannot be known is `UNKNOWN`, and code behind an unknown condition runs in
 * doubt.
 */
export function evaluate(step: Step, frame: Frame): Value {
  const run = (inner: Step | undefined): Value =>
    inner ? frame.machine.evaluate(inner, frame) : UNKNOWN;
  switch (step.do) {
    case 'constant':
      return { kind: 'constant', value: step.value };
    case 'unknown':
      for (const part of step.parts ?? [])
        release(run(part), 'line' in part ? part.line : 1, frame);
      return UNKNOWN;
    case 'unpack':
      insistOn(run(step.value), frame);
      return UNKNOWN;
    case 'probe': {
      const value = run(step.value);
      if (step.value.do === 'import' && value.kind === 'thing') forgetEarlyTake(value, frame);
      return tolerate(value);
    }
    case 'typeOf':
      return evaluateTypeOf(step.value, frame);
    case 'read':
      return readName(step.name, step.line, frame);
    case 'assign': {
      const value = run(step.value);
      assignName(step.name, value, step.line, frame);
      return value;
    }
    case 'member':
      return readMember(run(step.of), step.name, step.line, frame);
    case 'setMember': {
      const holder = run(step.of);
      const value = run(step.value);
      setMember(holder, step.name, value, step.line, frame);
      return value;
    }
    case 'object': {
      const object = newThing(frame.region);
      for (const [name, value, line] of step.members)
        setMember(object, name, run(value), line, frame);
      object.isOpen = step.isOpen ?? false;
      return object;
    }
    case 'list':
      return newThing(frame.region, { items: step.items.map(run) });
    case 'function':
      return defineFunction(step, frame);
    case 'class':
      return defineClass(step, frame);
    case 'classBody':
      return definePythonClass(step.bases, step.body, frame);
    case 'super':
      return readBase(step.name, frame);
    case 'call':
      return evaluateCall(step, frame);
    case 'annotation':
      return evaluateAnnotation(step, frame);
    case 'import':
      return frame.machine.systemOf(frame.module).runImport(step, frame);
    default:
      return evaluateFlow(step, frame);
  }
}

/** What a UMD wrapper finds when Node loads it. */
const TYPES_OF_GLOBALS = new Map([
  ['require', 'function'],
  ['define', 'undefined'],
]);

function evaluateTypeOf(operand: Step, frame: Frame): Value {
  const value = tolerate(frame.machine.evaluate(operand, frame));
  if (frame.module.program?.system !== 'commonjs') return UNKNOWN;
  if (value.kind === 'thing' && (value.closure || value.fields))
    return { kind: 'constant', value: 'function' };
  if (value.kind === 'thing' && value.module) return { kind: 'constant', value: 'object' };
  const isGlobal = operand.do === 'read' && !findBinding(frame.scope, operand.name);
  const type = isGlobal ? TYPES_OF_GLOBALS.get(operand.name) : undefined;
  return type === undefined ? UNKNOWN : { kind: 'constant', value: type };
}

function evaluateAnnotation(
  { value, isOptional }: Extract<Step, { do: 'annotation' }>,
  frame: Frame,
): Value {
  const { machine, module } = frame;
  const isPython = module.program?.system === 'python';
  // Python does not evaluate the annotations of a function's variables.
  const isLocal = isPython && frame.closure !== undefined && !frame.scope.isClassBody;
  const { evaluatesAnnotations, allowsForwardReferences } = machine.world.settingsOf(module.path);
  if (isLocal || !evaluatesAnnotations) return UNKNOWN;

  const before = machine.reads.length;
  const type = machine.evaluate(value, frame);
  if (isOptional) tolerate(type);
  for (const read of machine.reads.slice(before)) {
    if (read.typeOnly && read.calls.length === 0) read.typeOnly = 'annotation';
    // TypeScript's metadata refers only to classes.
    if (isPython ? read.isOwnName && allowsForwardReferences : !read.isOfClass)
      read.isHandled = true;
  }
  return UNKNOWN;
}
