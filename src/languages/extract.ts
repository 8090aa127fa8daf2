import { decodeText } from '../base/text.ts';
import { type FileFacts, noFacts } from './facts.ts';
import { isGenerated, isMinified } from './machine-made.ts';
import type { Reader } from './reader.ts';

/** The largest hand-written sources, such as a compiler's type checker, have about 3 MiB. */
const LARGEST_SOURCE = 8 * 2 ** 20;

/** `handWritten` overrules the guess from the content, as .gitattributes can. */
export function extractFacts(content: Buffer, reader: Reader, handWritten = false): FileFacts {
  if (content.length > LARGEST_SOURCE) return { ...noFacts(), skip: 'too large' };
  const text = decodeText(content);
  if (isBinary(text)) return { ...noFacts(), skip: 'binary' };
  if (!handWritten && isMinified(text)) return { ...noFacts(), skip: 'minified' };
  const problem = { line: 1, message: 'not read, because its code is nested too deeply' };
  const facts = unlessTooDeep(() => reader.facts(text), { ...noFacts(), problem });
  // A generated file keeps its imports, since a change reaches through it.
  return !handWritten && isGenerated(text) ? { ...facts, skip: 'generated' } : facts;
}

/** Trees are read by recursion, which a file of thousands of nested expressions exhausts. */
export function unlessTooDeep<Value>(read: () => Value, otherwise: Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return otherwise;
    throw error;
  }
}

/** Video segments and Qt translations also end in `.ts`. A source file may hold a stray NUL in a string. */
function isBinary(text: string): boolean {
  const start = text.slice(0, 8000);
  return start.split('\0', 9).length > 8 || start.startsWith('<?xml');
}
