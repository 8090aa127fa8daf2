import { parameterAt, positionalOf } from '../../plugins/languages/breaks.ts';
import type {
  BuiltIn,
  Callable,
  Composite,
  Named,
  Shape,
  Signature,
} from '../../plugins/languages/shapes.ts';
import { declaredBeside, expand } from './declarations.ts';
import { allMembers, baseName, inheritsFrom } from './inheritance.ts';

export type Fit = 'yes' | 'unsure' | 'no';

interface Comparison {
  /** Whether the source is the old shape, as for a parameter. For a result it is the new one. */
  isInput: boolean;
  /** The pairs of names that are being compared. A recursive type meets its own pair again. */
  inProgress: readonly string[];
}

/** How many names deep a comparison goes. */
const MOST_EXPANSIONS = 5;

export function worstOf(all: readonly Fit[]): Fit {
  if (all.includes('no')) return 'no';
  return all.includes('unsure') ? 'unsure' : 'yes';
}

function bestOf(all: readonly Fit[]): Fit {
  if (all.includes('yes')) return 'yes';
  return all.includes('unsure') ? 'unsure' : 'no';
}

/** Whether all that users could pass can still be passed. */
export function stillTakes(old: Shape, now: Shape): Fit {
  return fits(old, now, { isInput: true, inProgress: [] });
}

/** Whether all that users now get is something that they could get before. */
export function stillGives(old: Shape, now: Shape): Fit {
  return fits(now, old, { isInput: false, inProgress: [] });
}

/** Whether every value of `source` is one of `target`. */
function fits(source: Shape, target: Shape, comparison: Comparison): Fit {
  if (source.kind === 'any' || target.kind === 'any' || target.kind === 'top') return 'yes';
  // Nobody uses what is declared to be void.
  if (target.kind === 'built-in' && target.name === 'void' && !comparison.isInput) return 'yes';
  if (source.kind === 'union')
    return worstOf(source.options.map((option) => fits(option, target, comparison)));
  if (target.kind === 'union') return fitsUnion(source, target.options, comparison);
  if (source.kind === 'named' || target.kind === 'named')
    return fitsByName(source, target, comparison);
  if (source.kind === 'variable' || target.kind === 'variable')
    return source.kind === target.kind ? 'yes' : 'unsure';
  if (source.kind === 'opaque' || target.kind === 'opaque')
    return source.kind === target.kind && baseName(source) === baseName(target) ? 'yes' : 'unsure';
  if (source.kind === 'top') return 'no';
  if (source.kind === 'built-in' && target.kind === 'built-in')
    return fitsBuiltIn(source, target, comparison);
  if (source.kind === 'function' && target.kind === 'function')
    return fitsFunction(source, target, comparison);
  if (source.kind === 'object' && target.kind === 'object')
    return fitsObject(source, target, comparison);
  return fitsOtherKind(source, target);
}

function fitsUnion(source: Shape, options: readonly Shape[], comparison: Comparison): Fit {
  // An option of the same name is tried alone first, which spares reading the files of the others.
  const name = baseName(source);
  const namesake = options.find((option) => name !== undefined && baseName(option) === name);
  if (namesake && fits(source, namesake, comparison) === 'yes') return 'yes';
  if (source.kind === 'named' && expand(source).kind === 'union' && !namesake)
    return fitsByName(source, { kind: 'union', options: [...options] }, comparison);
  return bestOf(options.map((option) => fits(source, option, comparison)));
}

/** Neither is a union, a name or unknown, and their kinds differ. */
function fitsOtherKind(source: Shape, target: Shape): Fit {
  const isNothing = (shape: Shape): boolean =>
    shape.kind === 'built-in' && ['null', 'undefined', 'void', 'none'].includes(shape.name);
  if (isNothing(source) || isNothing(target)) return 'no';
  // An enum is a set of numbers or strings, and an object may be callable or iterable.
  const mayBeAnything = (shape: Shape): boolean =>
    shape.kind === 'object' &&
    (shape.form === 'enum' || shape.members.length === 0 || allMembers(shape).isOpen);
  const isIterable = target.kind === 'built-in' && target.args.length > 0;
  return mayBeAnything(source) || mayBeAnything(target) || isIterable ? 'unsure' : 'no';
}

function fitsByName(source: Shape, target: Shape, comparison: Comparison): Fit {
  if (source.kind === 'named' && target.kind === 'named') {
    if (isSameType(source, target)) {
      // Whether a type argument is taken or given is not known, so only both together tell.
      const along = fitsArguments(source.args, target.args, comparison);
      const against = fitsArguments(target.args, source.args, reversed(comparison));
      return along === 'no' && against !== 'no' ? 'unsure' : along;
    }
    if (inheritsFrom(source, target.name)) return 'yes';
  }
  // From `A` to `A & B`, where what `A` itself lost has rows of its own.
  if (target.kind === 'object' && target.bases.some((base) => baseName(base) === baseName(source)))
    return fitsObject(
      { kind: 'object', form: 'type', members: [], bases: [source] },
      target,
      comparison,
    );
  const pair = `${baseName(source)} ${baseName(target)} ${comparison.isInput}`;
  const { isInput, inProgress } = comparison;
  if (inProgress.includes(pair)) return 'yes';
  if (inProgress.length === MOST_EXPANSIONS) return 'unsure';
  const from = expand(source);
  const to = expand(target);
  if (from === source && to === target) return fitsUnknownName(source, target);
  return fits(from, to, { isInput, inProgress: [...inProgress, pair] });
}

/** A type from outside the repository can be anything, but it is hardly ever null. */
function fitsUnknownName(source: Shape, target: Shape): Fit {
  if (source.kind !== 'built-in' || target.kind !== 'named') return 'unsure';
  return ['null', 'undefined', 'none'].includes(source.name) ? 'no' : 'unsure';
}

/** An exported type that changed has rows of its own, so its users' signatures need none. */
function isSameType(one: Named, other: Named): boolean {
  if (one.name.split('.').at(-1) !== other.name.split('.').at(-1)) return false;
  return [one, other].map(declaredBeside).every((declaration) => {
    if (!declaration || declaration.isExported) return true;
    return declaration.shape.kind !== 'object'
      ? declaration.shape.kind === 'any'
      : declaration.shape.form !== 'type';
  });
}

function reversed({ isInput, inProgress }: Comparison): Comparison {
  return { isInput: !isInput, inProgress };
}

function fitsArguments(sources: Shape[], targets: Shape[], comparison: Comparison): Fit {
  return worstOf(
    sources.map((source, at) => {
      const target = targets[at];
      return target ? fits(source, target, comparison) : 'yes';
    }),
  );
}

function fitsBuiltIn(source: BuiltIn, target: BuiltIn, comparison: Comparison): Fit {
  if (source.name !== target.name && !source.supertypes.includes(target.name))
    return source.args.length > 0 && source.name.startsWith('[') ? 'unsure' : 'no';
  if (target.value !== undefined && source.value !== target.value) return 'no';
  return fitsArguments(source.args, target.args, comparison);
}

function fitsFunction(source: Callable, target: Callable, comparison: Comparison): Fit {
  const fitsSignature = (given: Signature, wanted: Signature): Fit => {
    const parameters = positionalOf(given).map((parameter, at): Fit => {
      const passed = parameterAt(wanted, at);
      if (!passed) return parameter.isOptional ? 'yes' : 'no';
      return fits(passed.shape, parameter.shape, reversed(comparison));
    });
    // What a callback returns is ignored where it is declared void.
    const isIgnored = baseName(wanted.result) === 'void';
    return worstOf([
      ...parameters,
      isIgnored ? 'yes' : fits(given.result, wanted.result, comparison),
    ]);
  };
  return worstOf(
    target.signatures.map((wanted) =>
      bestOf(source.signatures.map((given) => fitsSignature(given, wanted))),
    ),
  );
}

function fitsObject(source: Composite, target: Composite, comparison: Comparison): Fit {
  if (target.form !== 'type') return 'unsure';
  // What both inherit is the same in both.
  const isShared = (base: Shape, other: Composite): boolean =>
    other.bases.some(
      (theirs) => baseName(theirs) === baseName(base) && fits(base, theirs, comparison) === 'yes',
    );
  const own = (object: Composite, other: Composite): Composite => ({
    ...object,
    bases: object.bases.filter((base) => !isShared(base, other)),
  });
  const given = allMembers(own(source, target));
  const wanted = allMembers(own(target, source));
  const all: Fit[] = wanted.isOpen && !target.isOpen ? ['unsure'] : [];
  const mayBeThere = given.isOpen || source.bases.length > 0;
  for (const [key, member] of wanted.byKey) {
    const offered = given.byKey.get(key);
    if (!offered) {
      // An optional property that left a result is still read by its users.
      if (!member.isOptional || !comparison.isInput) all.push(mayBeThere ? 'unsure' : 'no');
    } else if (offered.isOptional && !member.isOptional) all.push('no');
    else all.push(fits(presentShape(offered), member.shape, comparison));
  }
  // A property that is no longer taken hurts only those who write it out.
  const isTaken = (key: string): boolean => wanted.isOpen || wanted.byKey.has(key);
  if (comparison.isInput && ![...given.byKey.keys()].every(isTaken)) all.push('unsure');
  return worstOf(all);
}

/** `a?: A | undefined` says no more than `a?: A`. */
export function presentShape(holder: { shape: Shape; isOptional?: boolean }): Shape {
  const { shape, isOptional } = holder;
  if (!isOptional || shape.kind !== 'union') return shape;
  const options = shape.options.filter((option) => baseName(option) !== 'undefined');
  return { kind: 'union', options };
}
