import {
  firstShifted,
  type Harm,
  parameterAt,
  parameterNamed,
  positionalOf,
} from '../../plugins/languages/breaks.ts';
import type { Callable, Parameter, Shape, Signature } from '../../plugins/languages/shapes.ts';
import { type Fit, presentShape, stillGives, stillTakes, worstOf } from './fits.ts';
import { baseName } from './inheritance.ts';

/** For each way to be hurt, whether users are safe from it. */
export type Safety = Partial<Record<Harm, Fit>>;

const MOST_BY_POSITION = 4;

export function harmsIn(safety: Safety): Harm[] {
  return (Object.keys(safety) as Harm[]).filter((harm) => safety[harm] !== 'yes');
}

/** Each old overload needs a new one that serves all of its callers. */
export function compareFunctions(old: Callable, now: Callable): Safety {
  const safety: Safety = {};
  for (const signature of old.signatures) {
    const [closest = {}] = now.signatures
      .map((successor) => compareSignatures(signature, successor))
      .sort((a, b) => harmsIn(a).length - harmsIn(b).length);
    // Several new overloads may serve together what one served before.
    const maySplit = now.signatures.length > old.signatures.length;
    for (const harm of harmsIn(closest))
      safety[harm] = worstOf([
        safety[harm] ?? 'yes',
        maySplit ? 'unsure' : (closest[harm] ?? 'yes'),
      ]);
  }
  return safety;
}

function compareSignatures(old: Signature, now: Signature): Safety {
  const types = old.parameters.map((parameter): Fit => {
    const successor = successorOf(parameter, old, now);
    if (!successor) return 'yes';
    const passed = successor.isOptional ? { ...parameter, isOptional: true } : parameter;
    return stillTakes(boundOf(presentShape(passed)), boundOf(successor.shape));
  });
  const isUnlikely = shiftsOnlyLateOptions(old, now);
  return {
    arguments: bindsEveryCall(old, now) ? 'yes' : isUnlikely ? 'unsure' : 'no',
    'argument-type': isUnlikely ? 'yes' : worstOf(types),
    ...compareResults(old, now),
  };
}

/** Hardly anyone passes the fifth option of a Python function by its position. */
function shiftsOnlyLateOptions(old: Signature, now: Signature): boolean {
  const byName = (signature: Signature): Signature => ({
    ...signature,
    parameters: signature.parameters.map((parameter, at) =>
      at >= MOST_BY_POSITION && parameter.passedBy === 'either' && parameter.isOptional
        ? { ...parameter, passedBy: 'name' }
        : parameter,
    ),
  });
  return !bindsEveryCall(old, now) && bindsEveryCall(byName(old), byName(now));
}

function boundOf(shape: Shape): Shape {
  if (shape.kind !== 'variable') return shape;
  return shape.bound.kind === 'top' ? { kind: 'any' } : shape.bound;
}

function successorOf(parameter: Parameter, old: Signature, now: Signature): Parameter | undefined {
  const { name, passedBy, isRest } = parameter;
  if (isRest) return now.parameters.find((item) => item.isRest && item.passedBy === passedBy);
  if (passedBy === 'name') return parameterNamed(now, name);
  return parameterAt(now, positionalOf(old).indexOf(parameter));
}

function bindsEveryCall(old: Signature, now: Signature): boolean {
  if (firstShifted(old, now) !== undefined) return false;
  const alwaysPassed = new Set<Parameter>();
  for (const parameter of old.parameters) {
    const successor = successorOf(parameter, old, now);
    if (!successor) {
      // `*args` that gives way to named parameters has most likely been spelled out.
      const isSpelledOut = parameter.isRest && now.parameters.length >= old.parameters.length;
      if (now.ignoresSurplus || isSpelledOut) continue;
      return false;
    }
    if (parameter.passedBy === 'either') {
      const byName = parameterNamed(now, parameter.name);
      if (byName !== successor && !(byName?.isRest && successor.isRest)) return false;
    }
    if (!parameter.isOptional) alwaysPassed.add(successor);
  }
  // What went into a rest parameter may have been needed all along.
  const mayBePassed = ({ passedBy }: Parameter): boolean =>
    old.parameters.some((item) => item.isRest && item.shape.kind === 'any' && passedBy !== 'name');
  return now.parameters.every(
    (parameter) =>
      parameter.isOptional ||
      alwaysPassed.has(parameter) ||
      (positionalOf(old).length === 0 && mayBePassed(parameter)),
  );
}

function compareResults(old: Signature, now: Signature): Safety {
  if (now.gives === 'generator' && old.gives !== 'generator') {
    if (old.gives === 'nothing') return { 'now-lazy': 'no' };
    // A loop takes it for the list that it replaces, so only a caller can show harm.
    if (old.result.kind === 'any' || now.result.kind === 'any') return { result: 'unsure' };
  }
  if (now.timing === 'async' && old.timing !== 'async') {
    if (old.timing === 'sync') return { 'now-async': 'no' };
    if (old.result.kind === 'any') return { 'now-async': 'unsure' };
  }
  if (old.timing === 'async' && now.timing === 'sync') return { 'now-sync': 'no' };
  // A Python function that gave nothing had no result to use.
  return { result: baseName(old.result) === 'none' ? 'yes' : stillGives(old.result, now.result) };
}
