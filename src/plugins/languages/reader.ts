import type { Calls } from './calls.ts';
import type { ConstantsProgram } from './constants.ts';
import type { DeclaredGlobal, FreeName, ToolRequests } from './conventions.ts';
import type { FileFacts } from './facts.ts';
import type { FileFunctions } from './functions.ts';
import type { LoadProgram } from './load-program.ts';
import type { Mentions } from './mentions.ts';
import type { OutlineSymbol } from './outline.ts';
import type { FileSymbols, Fingerprint } from './symbols.ts';

/**
 * What every language offers. One without `symbols` is followed file by file. False means a syntax
 * error.
 */
export interface Reader {
  facts(text: string): FileFacts;
  outline(text: string): OutlineSymbol[];
  /** The line of each branch that `facts` counts. */
  branches(text: string): number[];
  freeNames?(text: string): FreeName[];
  toolRequests?(text: string): ToolRequests;
  declaredGlobals?(text: string): DeclaredGlobal[];
  calls?(text: string): Calls;
  constants?(text: string): ConstantsProgram | false;
  loading?(text: string): LoadProgram | false;
  symbols?(text: string): FileSymbols | false;
  fingerprints?(text: string): Record<string, Fingerprint> | false;
  /** For a language whose tests can be recorded. */
  functions?(text: string): FileFunctions | false;
  /** Where no type checker finds the users of a changed signature. */
  mentions?(text: string): Mentions;
}
