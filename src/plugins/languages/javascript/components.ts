import { blank } from '../../../base/text.ts';
import type { EdgeKind } from '../facts.ts';
import type { Syntax } from './parse.ts';

export type ComponentDialect = 'vue' | 'svelte' | 'astro';
type Range = [start: number, end: number];

export interface Component {
  /**
   * The file with all but its scripts blanked, so that offsets and lines are those of the original.
   */
  script: string;
  syntax: Syntax;
  /** The rest, without comments and styles. */
  markup: string;
  /** Files that the markup names. */
  references: { specifier: string; offset: number; kind: EdgeKind }[];
  /** Scripts that run in the browser, not when the component loads. */
  clientRanges: Range[];
}

const HTML_COMMENT = /<!--[\s\S]*?(?:-->|$)/;
const ATTRIBUTES = /(?:"[^"]*"|'[^']*'|[^'">])*/;
/**
 * A comment, or a tag that matters here. Its groups are the closing slash, the name and the
 * attributes.
 */
const TAG = `${HTML_COMMENT.source}|<(/?)(script|style|template|svelte:head)(?=[\\s/>])(${ATTRIBUTES.source})>`;
const FRONTMATTER = /^(\s*(?:<!--[\s\S]*?-->\s*)*---)([\s\S]*?\n)[ \t]*---/;
const IMPORT_IN_MARKUP = /\{[^{}]{0,200}?\bimport\(\s*['"]([^'"\n]+)['"]/g;

export function splitComponent(text: string, dialect: ComponentDialect): Component {
  const scripts: Range[] = [];
  const notMarkup: Range[] = [];
  const references: Component['references'] = [];
  const languages = new Set<string>(dialect === 'astro' ? ['ts'] : []);
  const tags = new RegExp(TAG, 'g');

  const [frontmatter, opening = '', code = ''] =
    (dialect === 'astro' && FRONTMATTER.exec(text)) || [];
  if (frontmatter) {
    scripts.push([opening.length, opening.length + code.length]);
    notMarkup.push([0, frontmatter.length]);
    tags.lastIndex = frontmatter.length;
  }

  // A script inside a template or a page's head is output, not the component's code.
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    const [, closing, name, attributes = ''] = tag;
    if (name === undefined) {
      notMarkup.push([tag.index, tags.lastIndex]);
      continue;
    }
    const isCode = name === 'script' && depth === 0 && holdsCode(attributes);
    const source = depth === 0 && attribute(attributes, 'src');
    if (source && (dialect === 'vue' || (isCode && source.startsWith('.')))) {
      const scriptKind = dialect === 'vue' ? 'load' : 'deferred';
      references.push({
        specifier: source,
        offset: tag.index,
        kind: isCode ? scriptKind : 'asset',
      });
    }
    if (attributes.endsWith('/')) continue;
    if (name !== 'script' && name !== 'style') {
      depth = Math.max(0, depth + (closing ? -1 : 1));
    } else if (!closing) {
      const close = text.indexOf(`</${name}`, tags.lastIndex);
      const body: Range = [tags.lastIndex, close === -1 ? text.length : close];
      notMarkup.push(body);
      if (isCode) scripts.push(body);
      if (isCode) languages.add(attribute(attributes, 'lang') ?? 'js');
      tags.lastIndex = body[1];
    }
  }

  const markup = mapRanges(text, notMarkup, blank, (outside) => outside);
  for (const match of dialect === 'vue' ? [] : markup.matchAll(IMPORT_IN_MARKUP)) {
    references.push({
      specifier: match[1] ?? '',
      offset: match.index + match[0].length - 1,
      kind: 'deferred',
    });
  }
  return {
    // A semicolon in place of the closing tag keeps one script from running into the next.
    script: mapRanges(
      text,
      scripts,
      (inside) => inside,
      (outside) => blank(outside).replace(' ', ';'),
    ),
    syntax: syntaxFor(languages),
    markup,
    references,
    clientRanges: dialect === 'astro' ? scripts.slice(frontmatter ? 1 : 0) : [],
  };
}

/** All scripts of a component are parsed together, so the widest syntax wins. */
function syntaxFor(languages: ReadonlySet<string>): Syntax {
  if (languages.has('tsx')) return 'tsx';
  return languages.has('ts') || languages.has('typescript') ? 'ts' : 'js';
}

function attribute(attributes: string, name: string): string | undefined {
  for (const match of attributes.matchAll(/([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g)) {
    if (match[1] === name) return match[2] ?? match[3] ?? match[4] ?? '';
  }
  return undefined;
}

function holdsCode(attributes: string): boolean {
  const type = attribute(attributes, 'type') ?? 'module';
  return (
    /^(module|\w+\/(java|type)script)$/.test(type) &&
    attribute(attributes, 'is:inline') === undefined
  );
}

function mapRanges(
  text: string,
  ranges: Range[],
  inside: (part: string) => string,
  outside: (part: string) => string,
): string {
  let result = '';
  let position = 0;
  for (const [start, end] of ranges) {
    result += outside(text.slice(position, start)) + inside(text.slice(start, end));
    position = end;
  }
  return result + outside(text.slice(position));
}

/**
 * Every name that markup could mean: `<my-button>` is `MyButton`, `v-focus` is `vFocus`, `$cart` is
 * `cart`.
 */
export function namesMentioned(markup: string): Set<string> {
  const names = new Set<string>();
  // Most files have no markup, and compiling the pattern takes longer than parsing one of them.
  if (markup === '') return names;
  for (const word of new Set(markup.match(/[\p{ID_Start}$_][\p{ID_Continue}$-]*/gu))) {
    const camel = word.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const pascal = camel.charAt(0).toUpperCase() + camel.slice(1);
    for (const name of [...word.split('-'), camel, pascal, word.replace(/^\$/, '')])
      names.add(name);
  }
  return names;
}
