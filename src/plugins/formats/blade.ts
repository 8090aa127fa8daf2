import { blank } from '../../base/text.ts';
import type { Reference } from './format.ts';
import { lexer, type Token, withoutNewlines } from './lexer.ts';

const tokensOf = lexer();

const LONGEST_DIRECTIVE = 1000;
const BLADE_COMMENT = /\{\{--[\s\S]*?(?:--\}\}|$)/g;
const BLADE_INCLUDES = /^@(extends|include|component|each)(If|When|Unless|First|Isolated)?$/;

/** A view is named with dots for slashes, and `<x-a.b>` is the view `components.a.b`. */
export function bladeReferences(source: string): Reference[] {
  const text = source.replace(BLADE_COMMENT, blank);
  const found: Reference[] = [];
  const add = (view: string, offset: number): void => {
    const path = view.replace(/^.*::/, '').replaceAll('.', '/');
    found.push({ how: 'template', target: `${path}.blade.php`, offset });
  };
  for (const { 1: component, index } of text.matchAll(/<x-([\w.:-]+)/g)) {
    const view = `components.${component?.replace(/^.*::/, '')}`;
    for (const candidate of [view, `${view}.index`]) add(candidate, index);
  }
  for (const { 0: directive, index } of text.matchAll(/(?<![\w@])@\w+/g)) {
    if (!BLADE_INCLUDES.test(directive)) continue;
    const code = text.slice(index, index + LONGEST_DIRECTIVE);
    for (const view of viewsAmong(withoutNewlines(tokensOf(code, index))))
      add(view.text, view.offset);
  }
  return found;
}

/** The strings among a directive's own arguments, and those in a list that comes first. */
function viewsAmong([, ...tokens]: readonly Token[]): Token[] {
  const views: Token[] = [];
  let depth = 0;
  let deepest = tokens[1]?.text === '[' ? 2 : 1;
  for (const token of tokens) {
    if (token.kind === 'string' && depth <= deepest) views.push(token);
    if (token.kind === 'sign' && '(['.includes(token.text)) depth += 1;
    if (token.kind === 'sign' && ')]'.includes(token.text)) {
      depth -= 1;
      deepest = 1;
    }
    if (depth <= 0) break;
  }
  return views;
}
