// What a declaration promises to its users, in one form for every language. It holds only what is
// written in the file, so it is cached with the file's other fingerprints.

/** A type, or what is known of a value. */
export type Shape =
  /** Nothing is written, so everything fits in both directions. */
  | { kind: 'any' }
  /** Takes every value, and fits nothing else. */
  | { kind: 'top' }
  /** A type that only a type checker could work out. It equals the same text. */
  | { kind: 'opaque'; text: string }
  | { kind: 'variable'; name: string; bound: Shape }
  | { kind: 'union'; options: Shape[] }
  | BuiltIn
  | Named
  | Callable
  | Composite;

export interface BuiltIn {
  kind: 'built-in';
  name: string;
  args: Shape[];
  /** The other built-in types that take it. */
  supertypes: string[];
  /** Set for a literal. */
  value?: string;
}

/** A reference to a declaration of this file or another. */
export interface Named {
  kind: 'named';
  /** As it is written, which may have dots. */
  name: string;
  args: Shape[];
}

export interface Callable {
  kind: 'function';
  /** More than one where it is overloaded. */
  signatures: Signature[];
}

export interface Composite {
  kind: 'object';
  /**
   * Anyone may build a `type`. A `class` is built by its constructor, and a `value` exists once.
   */
  form: 'type' | 'class' | 'enum' | 'value';
  members: Member[];
  bases: Shape[];
  /** The types that it is declared to implement. */
  implemented?: Shape[];
  /** Set where it may have members that are not listed. */
  isOpen?: boolean;
}

export interface Member {
  name: string;
  shape: Shape;
  /** As it is written, on one line. */
  text: string;
  line: number;
  role: 'property' | 'method' | 'constructor';
  isOptional?: boolean;
  isStatic?: boolean;
  /** Set where it cannot be assigned: it is `readonly` or frozen, or has a getter alone. */
  isReadonly?: boolean;
  isAbstract?: boolean;
  /** Set where it shows that a base has the member too. */
  isOverride?: boolean;
  isProtected?: boolean;
  /** No promise to the public: marked as internal, or protected and not abstract. */
  isInternal?: boolean;
  /** Set where nothing declares it but an assignment in a method. */
  isAssignedOnly?: boolean;
  /**
   * Set for a constructor that also takes the parameters of the inherited one, as a dataclass's.
   */
  addsToInherited?: boolean;
}

export interface Signature {
  parameters: Parameter[];
  result: Shape;
  /** Absent where it cannot be told whether the result is a promise. */
  timing?: 'sync' | 'async' | undefined;
  /** Set where the body shows that a call gives no value, or a generator. */
  gives?: 'nothing' | 'generator' | undefined;
  /** Set where surplus arguments are no error. */
  ignoresSurplus?: boolean;
}

export interface Parameter {
  name: string;
  shape: Shape;
  passedBy: 'position' | 'name' | 'either';
  isOptional: boolean;
  /** It takes all further arguments, and `shape` is that of each. */
  isRest?: boolean;
}

export interface DeclaredShape {
  shape: Shape;
  /** Its signature as it is written, on one line. */
  text: string;
  /** Set for an interface or an alias, which is no value. */
  isType?: boolean;
  /** Set for a value that is only declared, so that no code stands behind it. */
  isAmbient?: boolean;
  typeParameters?: string[];
  isInternal?: boolean;
  /** The names in Python's `__all__`, where all of them are written out. */
  listed?: string[];
}

export const ANY: Shape = { kind: 'any' };

const LONGEST_SIGNATURE = 400;

export function unionOf(options: readonly Shape[]): Shape {
  const flat = options.flatMap((option) => (option.kind === 'union' ? option.options : [option]));
  const [only, other] = flat;
  return only && !other ? only : { kind: 'union', options: flat };
}

/** Undoes a formatter's wrapping. `source` must hold no comments. */
export function onOneLine(source: string): string {
  const line = source
    // Members that only a line end parted need a separator.
    .replace(/(?<=[\w\]>)}'"])\s*\n\s*(?=[\w$]+\??:)/g, '; ')
    .replace(/([([<])\s*\n\s*/g, '$1')
    .replace(/,?\s*\n\s*([)\]>])/g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/([=:]) \| /g, '$1 ')
    .trim();
  return line.length > LONGEST_SIGNATURE ? `${line.slice(0, LONGEST_SIGNATURE)}…` : line;
}
