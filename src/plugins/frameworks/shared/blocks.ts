// Prisma, GraphQL, Protocol Buffers and SQL all declare things as words before brackets.

import type { Token } from '../../formats/lexer.ts';

const OPENING = ['{', '(', '['];
const CLOSING = ['}', ')', ']'];

export function isSign(token: Token | undefined, ...signs: string[]): boolean {
  return token?.kind === 'sign' && signs.includes(token.text);
}

/** The position of the bracket that closes the one at `start`, or else the end. */
export function closingOf(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    depth += Number(isSign(tokens[at], ...OPENING)) - Number(isSign(tokens[at], ...CLOSING));
    if (depth === 0) return at;
  }
  return tokens.length - 1;
}

/** Splits at each token that `isEnd`, but not within brackets. */
export function splitAt(tokens: readonly Token[], isEnd: (token: Token) => boolean): Token[][] {
  const parts: Token[][] = [[]];
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const last = isSign(token, ...OPENING) ? closingOf(tokens, at) : at;
    if (token && isEnd(token)) parts.push([]);
    else for (const each of tokens.slice(at, last + 1)) parts.at(-1)?.push(each);
    at = last;
  }
  return parts.filter(({ length }) => length > 0);
}

export interface Block {
  name: Token;
  body: Token[];
  end: Token;
}

/** Each `keyword Name … { body }` at the top level. */
export function blocksIn(tokens: readonly Token[], ...keywords: string[]): Block[] {
  const blocks: Block[] = [];
  let name: Token | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token?.kind === 'word' && keywords.includes(token.text) && tokens[at + 1]?.kind === 'word')
      name = tokens[at + 1];
    if (!isSign(token, ...OPENING)) continue;
    const end = closingOf(tokens, at);
    if (isSign(token, '{')) {
      if (name) blocks.push({ name, body: tokens.slice(at + 1, end), end: tokens[end] ?? name });
      name = undefined;
    }
    at = end;
  }
  return blocks;
}
