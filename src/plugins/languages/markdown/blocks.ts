import type MarkdownIt from 'markdown-it';
import { memoize } from '../../../base/collections.ts';
import { loadOnNeed } from '../../../base/load.ts';

// The one place that knows where code and headings are in Markdown, by CommonMark's rules.
// Lines count from 0 here, and end at each `\n`.

export interface Heading {
  at: number;
  /** 2 or more for an underlined one. */
  lines: number;
  level: number;
  text: string;
}

/** What stands inside a block is of no use here, and takes most of the time. */
const blockParser = memoize((html: boolean) => {
  const Parser = loadOnNeed<typeof MarkdownIt>('markdown-it');
  return new Parser('commonmark', { html }).disable(['inline', 'text_join']);
});

type Tokens = ReturnType<ReturnType<typeof blockParser>['parse']>;

function blocksOf(text: string, { html }: { html: boolean }): Tokens {
  // To the parser a lone CR would end a line too, and its count would differ from everyone else's.
  return blockParser(html).parse(text.replace(/\r(?!\n)/g, ' '), {});
}

/**
 * The lines of fenced code, with their fences. One inside HTML counts too, since its author meant
 * it as code.
 */
export function fencedLines(text: string): Set<number> {
  const fenced = new Set<number>();
  for (const { type, map } of blocksOf(text, { html: false })) {
    if (type !== 'fence' || !map) continue;
    for (let at = map[0]; at < map[1]; at++) fenced.add(at);
  }
  return fenced;
}

/** Those of the document itself, and not of a quote, a list or an HTML comment in it. */
export function headingsIn(text: string): Heading[] {
  const tokens = blocksOf(text, { html: true });
  return tokens.flatMap(({ type, map, tag, level: nesting }, position) => {
    if (type !== 'heading_open' || nesting > 0 || !map) return [];
    const [start, end] = map;
    return [
      {
        at: start,
        lines: end - start,
        level: Number(tag.slice(1)),
        text: tokens[position + 1]?.content ?? '',
      },
    ];
  });
}
