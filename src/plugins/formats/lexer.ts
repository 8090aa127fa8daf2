import { anyOf } from '../../base/text.ts';

export interface Token {
  kind: 'word' | 'string' | 'url' | 'sign' | 'newline';
  /** Of a string, without its quotes. Of `url(a.png)`, the address. */
  text: string;
  offset: number;
}

export const BLOCK_COMMENT = /\/\*[\s\S]*?(?:\*\/|$)/;
export const LINE_COMMENT = /\/\/.*/;

const PARTS = [
  // Without quotes, an address may hold what would otherwise start a comment.
  /\burl\(\s*(?<url>[^\s'"()]+)\s*\)/,
  /(?<string>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')/,
  /(?<word>[\w@$~.-](?:[\w@$~.-]|\/(?![/*]))*)/,
  /(?<newline>\n)/,
  /(?<sign>\\.|\S)/,
];

/**
 * Splits text into words, strings and signs, and drops the given kinds of comment. That is all the
 * syntax that the imports of a stylesheet, a schema or a template's tag have.
 */
export function lexer(...comments: RegExp[]): (text: string, start?: number) => Token[] {
  const pattern = new RegExp(anyOf([...comments, ...PARTS]), 'g');
  return (text, start = 0) => {
    const tokens: Token[] = [];
    for (const { groups = {}, index } of text.matchAll(pattern)) {
      const { url, string, word, newline, sign } = groups;
      const offset = start + index;
      if (word) tokens.push({ kind: 'word', text: word, offset });
      else if (sign) tokens.push({ kind: 'sign', text: sign, offset });
      else if (newline) tokens.push({ kind: 'newline', text: newline, offset });
      else if (string) tokens.push({ kind: 'string', text: string.slice(1, -1), offset });
      else if (url) tokens.push({ kind: 'url', text: url, offset });
    }
    return tokens;
  };
}

export function withoutNewlines(tokens: Token[]): Token[] {
  return tokens.filter(({ kind }) => kind !== 'newline');
}
