import { decodeText } from '../base/text.ts';
import type { Dialect } from './dialects.ts';
import { type FileFacts, noFacts } from './facts.ts';
import { readJavaScript } from './javascript/read.ts';
import { isGenerated, isMinified } from './machine-made.ts';

/** The largest hand-written sources, such as a compiler's type checker, have about 3 MiB. */
const LARGEST_SOURCE = 8 * 2 ** 20;

/** `handWritten` overrules the guess from the content, as .gitattributes can. */
export function extractFacts(content: Buffer, dialect: Dialect, handWritten = false): FileFacts {
  if (content.length > LARGEST_SOURCE) return { ...noFacts(), skip: 'too large' };
  const text = decodeText(content);
  if (isBinary(text, dialect)) return { ...noFacts(), skip: 'binary' };
  if (!handWritten && isMinified(text)) return { ...noFacts(), skip: 'minified' };
  const facts = readJavaScript(text, dialect);
  // A generated file keeps its imports, since a change reaches through it.
  return !handWritten && isGenerated(text) ? { ...facts, skip: 'generated' } : facts;
}

/** Video segments and Qt translations also end in `.ts`. A source file may hold a stray NUL in a string. */
function isBinary(text: string, dialect: Dialect): boolean {
  const start = text.slice(0, 8000);
  return start.split('\0', 9).length > 8 || (dialect === 'ts' && start.startsWith('<?xml'));
}
