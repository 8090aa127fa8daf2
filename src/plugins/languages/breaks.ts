import type { Parameter, Signature } from './shapes.ts';

/** What a user must do to be hurt by a change. */
export type Harm =
  /** Name the member, which is gone. */
  | 'gone'
  /** Call it with arguments that no longer bind. */
  | 'arguments'
  /** Pass a value that a parameter no longer takes. */
  | 'argument-type'
  /** Use the result or the value, which may now be something else. */
  | 'result'
  /** Call it without waiting. */
  | 'now-async'
  /** Wait for it. */
  | 'now-sync'
  /** Call it for what it does, which a generator puts off. */
  | 'now-lazy'
  /** Assign the member, which can now only be read. */
  | 'assigning'
  /** Build, implement or assign it. */
  | 'building';

/** How one declaration, or one member of it, may no longer serve its users. */
export interface Break {
  member?: string | undefined;
  isConstructor?: boolean;
  harms: Harm[];
  /** False where only a user who is hurt can show that it is a break. */
  isCertain: boolean;
  /** The members that a file must spell out to build it from nothing. */
  builtWith?: string[];
  /** Empty for what cannot be called. */
  oldSignatures: Signature[];
  newSignatures: Signature[];
}

/** A break, with the declaration that had it at the base. */
export interface Target extends Break {
  path: string;
  /** The name of the declaration, and the name under which it is exported. */
  owner: string;
  symbol: string;
  ranges: [number, number][];
}

export interface Arguments {
  positional: number;
  named: string[];
  /** Set where some are spread, so that their number is unknown. */
  isSpread: boolean;
}

export function positionalOf({ parameters }: Signature): Parameter[] {
  return parameters.filter(({ passedBy, isRest }) => passedBy !== 'name' && !isRest);
}

export function parameterAt(signature: Signature, position: number): Parameter | undefined {
  return (
    positionalOf(signature)[position] ??
    signature.parameters.find(({ isRest, passedBy }) => isRest && passedBy === 'position')
  );
}

export function parameterNamed({ parameters }: Signature, name: string): Parameter | undefined {
  const byName = parameters.filter(({ passedBy }) => passedBy !== 'position');
  return byName.find((item) => item.name === name) ?? byName.find(({ isRest }) => isRest);
}

/** Whether each argument finds a parameter, and each required parameter an argument. */
export function binds(signature: Signature, { positional, named, isSpread }: Arguments): boolean {
  const filled = new Set(positionalOf(signature).slice(0, positional));
  if (positional > 0 && !parameterAt(signature, positional - 1) && !signature.ignoresSurplus)
    return false;
  for (const name of named) {
    const parameter = parameterNamed(signature, name);
    if (!parameter || (filled.has(parameter) && !parameter.isRest)) return false;
    filled.add(parameter);
  }
  return isSpread || signature.parameters.every((item) => item.isOptional || filled.has(item));
}

/** The first position whose argument now lands in another parameter, as their names show. */
export function firstShifted(old: Signature, now: Signature): number | undefined {
  const oldNames = positionalOf(old).map(({ name }) => name);
  const newNames = positionalOf(now).map(({ name }) => name);
  const position = oldNames.findIndex((name, at) => {
    const successor = newNames[at];
    if (!name || !successor || successor === name) return false;
    return newNames.includes(name) || oldNames.includes(successor);
  });
  return position === -1 ? undefined : position;
}

/** Whether a call still binds, and to the same parameters. Types are not looked at. */
export function stillBinds({ oldSignatures, newSignatures }: Break, call: Arguments): boolean {
  const [old, overload] = oldSignatures;
  return newSignatures.some((now) => {
    const shifted = old && !overload ? firstShifted(old, now) : undefined;
    return binds(now, call) && (shifted === undefined || call.positional <= shifted);
  });
}

/**
 * The last resort for a value of unknown type: `oven` and `self.big_oven` are taken for an `Oven`.
 */
export function isNamedAfter(variable: string, owner: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replaceAll('_', '');
  return plain(variable).endsWith(plain(owner));
}
