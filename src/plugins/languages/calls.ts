/** An expression, as far as rules about calls need to know it. */
export interface Value {
  line: number;
  /** The start of its source. */
  text: string;
  /** Set for a string literal. */
  string?: string | undefined;
  /**
   * The dotted names that its result is made of. Those inside the arguments of an unknown call are
   * not among them.
   */
  names: string[];
  /** Set for text that is put together from parts. */
  isBuilt?: boolean;
  isFunction?: boolean;
}

export interface Call {
  /** `a.b` for plain names, and `a().b` through a call. */
  callee: string;
  line: number;
  args: Value[];
  /** Keyword arguments, or the properties of object literals among the arguments. */
  named: Record<string, Value>;
  /** The first lines of the functions around it, the innermost first. */
  scopes: number[];
  isDecorator?: boolean;
}

export interface Assignment {
  targets: string[];
  value: Value;
  /** Set when the value is a call. */
  call?: Call | undefined;
  scopes: number[];
}

/**
 * The calls and assignments of a file in the order in which they end, in one shape for JavaScript
 * and Python.
 */
export interface Calls {
  calls: Call[];
  assignments: Assignment[];
}

const CONVERSIONS = ['String', 'str', 'toString', 'decode', 'decodeURIComponent', 'unquote'];
const TEXT_METHODS = ['join', 'format', 'concat', 'trim', 'strip', 'lower', 'upper', 'toLowerCase'];

/** Whether the result of a call still holds what it was given, or what it was called on. */
export function passesTextOn(callee: string): boolean {
  const name = callee.slice(callee.lastIndexOf('.') + 1);
  return CONVERSIONS.includes(name) || TEXT_METHODS.includes(name);
}
