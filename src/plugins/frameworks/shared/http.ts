import type { Call, Calls, Value } from '../../languages/calls.ts';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'ALL'];

export function isMethod(word: string): boolean {
  return METHODS.includes(word.toUpperCase());
}

/**
 * The methods that an option such as `['get', 'POST']` names, or undefined where it is not given.
 */
export function methodsIn(option: Value | undefined): string[] | undefined {
  const words = option?.text.match(/\w+/g);
  return words?.filter(isMethod).map((word) => word.toUpperCase());
}

export function joinRoute(...parts: (string | undefined)[]): string {
  return `/${parts.filter(Boolean).join('/')}`.replace(/\/{2,}/g, '/');
}

/** `app.get` has the receiver `app` and the verb `get`. */
export function splitCallee({ callee }: Call): { receiver: string; verb: string } {
  const dot = callee.lastIndexOf('.');
  return { receiver: callee.slice(0, Math.max(0, dot)), verb: callee.slice(dot + 1) };
}

/** The call whose result the file assigns to a variable. */
export function makerOf(variable: string, { assignments }: Calls): Call | undefined {
  return assignments.find(({ targets }) => targets.includes(variable))?.call;
}
