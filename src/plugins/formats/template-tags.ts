import { escapeRegExp } from '../../base/text.ts';
import { lexer, type Token, withoutNewlines } from './lexer.ts';

const tokensOf = lexer();

/** What opens a tag, and what closes it. */
type Delimiters = Record<string, string>;

export interface TemplateTag {
  opener: string;
  /** Without the signs that trim white space. */
  tokens: Token[];
}

/** The tags of a template, in one pass. A longer opener must be listed before its prefix. */
export function* tagsIn(text: string, delimiters: Delimiters): Generator<TemplateTag> {
  const openers = new RegExp(Object.keys(delimiters).map(escapeRegExp).join('|'), 'g');
  const unclosed = new Set<string>();
  for (let match = openers.exec(text); match; match = openers.exec(text)) {
    const [opener] = match;
    const closer = delimiters[opener] ?? '';
    const start = openers.lastIndex + Number(/[-~+]/.test(text.charAt(openers.lastIndex)));
    const end = unclosed.has(opener) ? -1 : text.indexOf(closer, openers.lastIndex);
    if (end === -1) {
      unclosed.add(opener);
      continue;
    }
    const code = text.slice(start, end).replace(/[-~+]$/, '');
    yield { opener, tokens: withoutNewlines(tokensOf(code, start)) };
    openers.lastIndex = end + closer.length;
  }
}

/** The strings that are the first argument of one of these functions. */
export function firstArguments(tokens: readonly Token[], functions: readonly string[]): Token[] {
  return tokens.filter(
    ({ kind }, at) =>
      kind === 'string' &&
      tokens[at - 1]?.text === '(' &&
      functions.includes(tokens[at - 2]?.text ?? ''),
  );
}
