import { type OutlineSymbol, signatureOf, summaryOf } from '../outline.ts';
import { fencedLines, headingsIn } from './blocks.ts';

const LONGEST_HEADING = 300;

/** Front matter keys, and headings, each of which runs until the next that is as high. */
export function markdownOutline(text: string): OutlineSymbol[] {
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  const bodyStart = lines[0] === '---' ? lines.indexOf('---', 1) + 1 : 0;
  const symbols = frontMatter(lines.slice(0, Math.max(0, bodyStart - 1)));
  const content = lines.map((line, at) => (at < bodyStart ? '' : line)).join('\n');
  const fenced = fencedLines(content);
  const headings = headingsIn(content);

  let open: { level: number; symbol: OutlineSymbol }[] = [];
  for (const [position, { at, lines: height, level, text: title }] of headings.entries()) {
    for (const ended of open.filter((above) => above.level >= level)) ended.symbol.endLine = at;
    open = open.filter((above) => above.level < level);
    const name = title.slice(0, LONGEST_HEADING).replaceAll('\n', ' ');
    const parent = open.at(-1)?.symbol.name;
    const bodyAt = at + height;
    const body = lines.slice(bodyAt, headings[position + 1]?.at);
    const firstProse = body.find(
      (line, offset) => !fenced.has(bodyAt + offset) && /^\p{L}/u.test(line),
    );
    const symbol = {
      name,
      kind: 'heading',
      line: at + 1,
      startLine: at + 1,
      endLine: lines.length,
      signature: `${'#'.repeat(level)} ${name}`,
      ...(parent && { parent }),
      ...summaryOf(firstProse),
    };
    symbols.push(symbol);
    open.push({ level, symbol });
  }
  return symbols;
}

function frontMatter(lines: string[]): OutlineSymbol[] {
  const symbols: OutlineSymbol[] = [];
  for (const [at, line] of lines.entries()) {
    const name = /^([\w-]+):/.exec(line)?.[1];
    const last = symbols.at(-1);
    if (name)
      symbols.push({
        name,
        kind: 'front-matter',
        line: at + 1,
        startLine: at + 1,
        endLine: at + 1,
        signature: signatureOf(line),
      });
    else if (last && line.trim()) last.endLine = at + 1;
  }
  return symbols;
}
