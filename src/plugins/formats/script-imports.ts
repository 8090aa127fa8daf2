import type jsTokens from 'js-tokens';
import { loadOnNeed } from '../../base/load.ts';
import type { Reference } from './format.ts';

interface Word {
  text: string;
  isString: boolean;
  offset: number;
}

/** The imports of code that stands in a page or a document, at `start`. */
export function scriptImports(code: string, start: number): Reference[] {
  const words = wordsOf(code, start);
  const found: Reference[] = [];
  let keyword = 0;
  for (const [at, { text, isString, offset }] of words.entries()) {
    if (text === 'import' || text === 'export') keyword = at;
    if (!isString) continue;
    const reference: Reference = { how: 'module', target: text.slice(1, -1), offset };
    const before = words[at - 1]?.text;
    if (before === 'from')
      found.push({ ...reference, names: namesIn(words.slice(keyword + 1, at - 1)) });
    else if (before === 'import' || (before === '(' && words[at - 2]?.text === 'import'))
      found.push(reference);
  }
  return found;
}

function wordsOf(code: string, start: number): Word[] {
  const tokenize = loadOnNeed<typeof jsTokens>('js-tokens');
  const words: Word[] = [];
  let offset = start;
  for (const { type, value } of tokenize(code)) {
    if (value.trim() !== '' && !type.endsWith('Comment'))
      words.push({ text: value, isString: type === 'StringLiteral', offset });
    offset += value.length;
  }
  return words;
}

/** Of `a, { b, c as d }` they are `default`, `b` and `c`. */
function namesIn(clause: readonly Word[]): string[] {
  const names: string[] = [];
  let inBraces = false;
  for (const [at, { text }] of clause.entries()) {
    if (text === '{') inBraces = true;
    if (['{', '}', ',', 'as'].includes(text) || clause[at - 1]?.text === 'as') continue;
    names.push(inBraces || text === '*' ? text : 'default');
  }
  return names;
}
