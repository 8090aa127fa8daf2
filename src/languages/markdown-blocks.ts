import type MarkdownIt from 'markdown-it';
import { once } from '../base/collections.ts';
import { loadOnNeed } from '../base/load.ts';

/** Lines count from 0 here, and end at each `\n`. */
export interface MarkdownBlocks {
  /** The lines of fenced code, with their fences. */
  fenced: Set<number>;
  /** Those of the document itself, and not of a quote or a list in it. `lines` is 2 or more for an underlined one. */
  headings: { at: number; lines: number; level: number; text: string }[];
}

/** What stands inside a block is of no use here, and takes most of the time. */
const blockParser = once(() => {
  const Parser = loadOnNeed<typeof MarkdownIt>('markdown-it');
  return new Parser('commonmark', { html: false }).disable(['inline', 'text_join']);
});

/** The one place that knows where code and headings are in Markdown, by CommonMark's rules. */
export function markdownBlocks(text: string): MarkdownBlocks {
  // To the parser a lone CR would end a line too, and its count would differ from everyone else's.
  const tokens = blockParser().parse(text.replace(/\r(?!\n)/g, ' '), {});
  const blocks: MarkdownBlocks = { fenced: new Set(), headings: [] };
  for (const [position, { type, map, tag, level }] of tokens.entries()) {
    if (!map) continue;
    const [start, end] = map;
    if (type === 'fence') for (let at = start; at < end; at++) blocks.fenced.add(at);
    if (type !== 'heading_open' || level > 0) continue;
    const content = tokens[position + 1]?.content ?? '';
    blocks.headings.push({ at: start, lines: end - start, level: Number(tag.slice(1)), text: content });
  }
  return blocks;
}
