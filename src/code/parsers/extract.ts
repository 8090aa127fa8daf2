import { decodeText } from '../../base/text.ts';
import { type FileFacts, noFacts } from '../../plugins/languages/facts.ts';
import type { Reader } from '../../plugins/languages/reader.ts';
import { isGenerated, isMinified } from './machine-made.ts';

/** `handWritten` overrules the guess from the content, as .gitattributes can. */
export function extractFacts(content: Buffer, reader: Reader, handWritten = false): FileFacts {
  const text = decodeText(content);
  if (isBinary(text)) return { ...noFacts(), skip: 'binary' };
  if (!handWritten && isMinified(text)) return { ...noFacts(), skip: 'minified' };
  const facts = reader.facts(text);
  // A generated file keeps its imports, since a change reaches through it.
  return !handWritten && isGenerated(text) ? { ...facts, skip: 'generated' } : facts;
}

/**
 * Video segments and Qt translations also end in `.ts`. A source file may hold a stray NUL in a
 * string.
 */
export function isBinary(text: string): boolean {
  const start = text.slice(0, 8000);
  return start.split('\0', 9).length > 8 || start.startsWith('<?xml');
}
