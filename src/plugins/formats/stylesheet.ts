import type { Reference } from './format.ts';
import { BLOCK_COMMENT, LINE_COMMENT, lexer, type Token, withoutNewlines } from './lexer.ts';

const tokensOf = lexer(BLOCK_COMMENT, LINE_COMMENT);

/** Each is followed by a file, or a list of them. */
const IMPORTING = new Set(['@import', '@use', '@forward', '@require', '@reference']);
/** Tailwind's and Less's rules that load a script. */
const LOADING_SCRIPT = new Set(['@config', '@plugin']);
const MOST_OPTION_TOKENS = 20;

/** Of CSS, Sass in both syntaxes, Less and Stylus. `start` is where `text` stands in its file. */
export function stylesheetReferences(text: string, start = 0): Reference[] {
  const tokens = withoutNewlines(tokensOf(text, start));
  const found: Reference[] = [];
  const add = (how: Reference['how'], token: Token | undefined): void => {
    if (token) found.push({ how, target: token.text, offset: token.offset });
  };
  const stringAt = (at: number): Token | undefined =>
    tokens[at]?.kind === 'string' ? tokens[at] : undefined;

  for (const [at, token] of tokens.entries()) {
    if (token.kind === 'url') add('url', token);
    if (token.kind !== 'word') continue;
    const isCall = tokens[at + 1]?.text === '(';
    if (IMPORTING.has(token.text))
      for (const file of listAt(tokens, at + 1)) add('stylesheet', file);
    else if (LOADING_SCRIPT.has(token.text)) add('module', stringAt(at + 1));
    // `composes` and `@value` of CSS modules.
    else if (token.text === 'from') add('stylesheet', stringAt(at + 1));
    else if (isCall && token.text.endsWith('load-css')) add('stylesheet', stringAt(at + 2));
    else if (isCall && token.text === 'url') add('url', stringAt(at + 2));
  }
  return found;
}

/** Indented Sass and Stylus need no quotes. */
function listAt(tokens: readonly Token[], first: number): Token[] {
  let at = first;
  // Less has options before the file, as in `@import (reference) "a"`.
  if (tokens[at]?.text === '(') {
    const options = tokens.slice(at, at + MOST_OPTION_TOKENS);
    at += options.findIndex(({ text }) => text === ')') + 1;
  }
  if (tokens[at]?.text === 'url' && tokens[at + 1]?.text === '(') at += 2;
  const files: Token[] = [];
  for (let file = tokens[at]; file && file.kind !== 'sign'; file = tokens[at]) {
    files.push(file);
    if (tokens[at + 1]?.text !== ',') break;
    at += 2;
  }
  return files;
}
