import type { Calls } from '../../plugins/languages/calls.ts';
import type { ConstantsProgram } from '../../plugins/languages/constants.ts';
import type {
  DeclaredGlobal,
  FreeName,
  ToolRequests,
} from '../../plugins/languages/conventions.ts';
import type { FileFacts } from '../../plugins/languages/facts.ts';
import type { FileFunctions } from '../../plugins/languages/functions.ts';
import type { Dialect } from '../../plugins/languages/language.ts';
import type { LoadProgram } from '../../plugins/languages/load-program.ts';
import type { Mentions } from '../../plugins/languages/mentions.ts';
import type { OutlineSymbol } from '../../plugins/languages/outline.ts';
import type { FileSymbols, Fingerprint } from '../../plugins/languages/symbols.ts';

// What passes between the toolkit and its parser processes. A job goes to standard input as two
// lengths, its JSON and its content. Each is answered in turn with a line of JSON.

export interface Results {
  facts: FileFacts;
  outline: OutlineSymbol[];
  branches: number[];
  freeNames: FreeName[];
  toolRequests: ToolRequests;
  declaredGlobals: DeclaredGlobal[];
  calls: Calls;
  constants: ConstantsProgram | false;
  loading: LoadProgram | false;
  mentions: Mentions;
  functions: FileFunctions | false;
  symbols: FileSymbols | false;
  fingerprints: Record<string, Fingerprint> | false;
}

/** A grammar from the config, known by its blob id. */
export interface AddedGrammar {
  id: string;
  wasm: Buffer;
}

export interface Job {
  read: keyof Results;
  language: Dialect | AddedGrammar;
  content: Buffer;
  /** Overrules the guess from the content, as .gitattributes can. */
  handWritten?: boolean | undefined;
}

/** `grammar` hands over an added one, and gets no reply. */
export type Header = Pick<Job, 'handWritten'> & { read: Job['read'] | 'grammar'; language: string };

/**
 * `failure` is the file's doing and `interrupted` the machine's. `ready` comes before the first job
 * of each language, so that a parser that cannot load is not blamed on a file.
 */
export type Reply =
  | { value: unknown }
  | { failure: string }
  | { interrupted: string }
  | { unloadable: string }
  | { ready: string };

/** Not standard output, where a preloaded module or a parser may print. */
export const REPLY_DESCRIPTOR = 3;
export const LENGTHS_SIZE = 8;

export function frameStart(header: Header, content: Buffer): Buffer {
  const start = Buffer.concat([Buffer.alloc(LENGTHS_SIZE), Buffer.from(JSON.stringify(header))]);
  start.writeUInt32LE(start.length - LENGTHS_SIZE, 0);
  start.writeUInt32LE(content.length, 4);
  return start;
}
