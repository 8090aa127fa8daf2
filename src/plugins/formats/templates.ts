import { childOf, folderOf, nameOf } from '../../base/paths.ts';
import type { Reference } from './format.ts';
import type { Token } from './lexer.ts';
import { firstArguments, tagsIn } from './template-tags.ts';

function template({ text, offset }: Token, target = text): Reference {
  return { how: 'template', target, offset };
}

const JINJA = { '{#': '#}', '{%': '%}', '{{': '}}' };
const JINJA_INCLUDES = new Set(
  'extends include import from embed use render layout section include_relative include_cached sw_extends sw_include'.split(
    ' ',
  ),
);
const JINJA_UNREAD = new Set(['comment', 'raw', 'verbatim']);
/** After these come the values that the template is given. */
const JINJA_ARGUMENTS = new Set(['with', 'import', 'as', 'for', ':', '=']);

/** Jinja, and the languages that share its tags: Django, Nunjucks, Twig and Liquid. */
export function jinjaReferences(text: string): Reference[] {
  const found: Reference[] = [];
  let skipUntil: string | undefined;
  for (const { opener, tokens } of tagsIn(text, JINJA)) {
    const [first, ...rest] = tokens;
    const name = opener === '{%' ? (first?.text ?? '') : '';
    if (name === skipUntil) skipUntil = undefined;
    if (skipUntil || opener === '{#') continue;
    if (JINJA_UNREAD.has(name)) skipUntil = `end${name}`;
    const included = JINJA_INCLUDES.has(name) ? namedInTag(rest) : [];
    for (const file of [...included, ...firstArguments(tokens, ['include', 'source'])])
      found.push(template(file));
    const assets =
      name === 'static' ? namedInTag(rest) : firstArguments(tokens, ['static', 'asset']);
    for (const file of [...assets, ...flaskAssets(tokens)])
      found.push({ ...template(file), how: 'static' });
  }
  return found;
}

/** As in `url_for('static', filename='app.js')`. */
function flaskAssets(tokens: readonly Token[]): Token[] {
  if (!firstArguments(tokens, ['url_for']).some(({ text }) => text.endsWith('static'))) return [];
  return tokens.filter(
    ({ kind }, at) =>
      kind === 'string' && ['filename', 'path'].includes(tokens[at - 2]?.text ?? ''),
  );
}

/** A choice names several files. Jekyll writes a file without quotes. */
function namedInTag(tokens: readonly Token[]): Token[] {
  const end = tokens.findIndex(({ kind, text }) => kind !== 'string' && JINJA_ARGUMENTS.has(text));
  return tokens
    .slice(0, end === -1 ? undefined : end)
    .filter(({ kind, text }, at) => kind === 'string' || (at === 0 && text.includes('.')));
}

/** `{{> a}}`, the block `{{#> a}}`, Mustache's parent `{{< a}}` and the layout `{{!< a}}`. */
export function handlebarsReferences(text: string): Reference[] {
  return [...tagsIn(text, { '{{!--': '--}}', '{{': '}}' })].flatMap(({ opener, tokens }) => {
    const at = tokens.findIndex(({ kind }) => kind !== 'sign');
    const signs = tokens.slice(0, at).map((sign) => sign.text);
    const name = tokens[at];
    const isPartial = opener === '{{' && ['>', '#>', '<', '!<'].includes(signs.join(''));
    return name && isPartial ? template(name) : [];
  });
}

const EMBEDDED = { '<%%': '%>', '<%#': '%>', '<%_': '%>', '<%': '%>' };

function embeddedCode(text: string): Token[][] {
  return [...tagsIn(text, EMBEDDED)]
    .filter(({ opener }) => opener === '<%' || opener === '<%_')
    .map(({ tokens }) => tokens);
}

export function ejsReferences(text: string): Reference[] {
  return embeddedCode(text).flatMap((tokens) => {
    const [first, second] = tokens;
    // Before version 3 it was a statement.
    if (first?.text === 'include' && second && second.kind !== 'sign') return template(second);
    return firstArguments(tokens, ['include', 'layout', 'partial']).map((file) => template(file));
  });
}

/** `render 'a/b'` and `render partial: 'a/b'` mean `a/_b`. */
export function erbReferences(text: string): Reference[] {
  return embeddedCode(text).flatMap((all) => {
    const tokens = all.filter(({ kind }) => kind !== 'sign');
    const start = tokens.findIndex(({ kind, text }) => kind === 'word' && text === 'render');
    return (start === -1 ? [] : tokens.slice(start)).flatMap((token, at, call) => {
      const key = token.kind === 'string' ? call[at - 1]?.text : undefined;
      if (key === 'template') return template(token);
      if (key !== 'render' && key !== 'partial' && key !== 'layout') return [];
      return template(token, childOf(folderOf(token.text), `_${nameOf(token.text)}`));
    });
  });
}

/** A comment, and the text after a tag that ends in a dot, take in the lines indented below. */
export function pugReferences(text: string): Reference[] {
  const found: Reference[] = [];
  let unreadBelow = Infinity;
  for (const { 0: line, index: offset } of text.matchAll(/.+/g)) {
    const code = line.trim();
    const depth = line.length - line.trimStart().length;
    if (code === '' || depth > unreadBelow) continue;
    unreadBelow = code.startsWith('//') || /^\S*\.$/.test(code) ? depth : Infinity;
    const target = /^(?:extends?|include(?::\S+)?)\s+(\S+)$/.exec(code)?.[1];
    if (target) found.push({ how: 'template', target, offset });
  }
  return found;
}
