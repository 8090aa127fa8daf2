import type { Shape } from './shapes.ts';

/** One place that names something, in a language for which there is no type checker. */
export interface Mention {
  /** `a.b` for plain names, and `a().b` through a call. */
  chain: string;
  line: number;
  /**
   * The classes that the value before the last dot is declared or built as, as they are written.
   * Empty where that is unknown.
   */
  receivers: string[];
  /** What becomes of its value, or of the result where it is called. */
  outcome: 'ignored' | 'awaited' | 'used';
  /** Set where it is given a value. */
  isAssigned: boolean;
  call?: Passed | undefined;
}

/** The arguments of a call. */
export interface Passed {
  positional: Shape[];
  named: Record<string, Shape>;
  isSpread: boolean;
  /** Whether the first is the receiver of the method around the call. */
  startsWithSelf: boolean;
}

export interface Mentions {
  mentions: Mention[];
  /** From each imported name to the name that it has where it comes from. */
  imported: Record<string, string>;
  classes: { name: string; line: number; bases: string[]; members: string[] }[];
}
