import { type OutlineSymbol, signatureOf, summaryOf } from './outline.ts';

const LONGEST_HEADING = 300;
const FENCE = /^ {0,3}(`{3,}|~{3,})/;
const HEADING = /^ {0,3}(#{1,6})[ \t]+(.*?)(?:[ \t]+#+)?[ \t]*$/;

/** Front matter keys, and headings, each of which runs until the next that is as high. */
export function markdownOutline(text: string): OutlineSymbol[] {
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  const bodyStart = lines[0] === '---' ? lines.indexOf('---', 1) + 1 : 0;
  const symbols = frontMatter(lines.slice(0, Math.max(0, bodyStart - 1)));
  const open: { level: number; symbol: OutlineSymbol }[] = [];
  let fence: string | undefined;

  for (let at = bodyStart; at < lines.length; at++) {
    const line = lines[at] as string;
    const run = FENCE.exec(line)?.[1];
    if (fence || run) {
      fence = !fence ? run : run?.startsWith(fence) && line.trim() === run ? undefined : fence;
      continue;
    }
    const underline =
      /^[^\s>*|-]/.test(line) && !lines[at - 1]?.trim() ? /^(=+|-+)\s*$/.exec(lines[at + 1] ?? '')?.[1] : undefined;
    const [, marks = underline && (underline.startsWith('=') ? '#' : '##'), name = line.trim()] =
      HEADING.exec(line.slice(0, LONGEST_HEADING)) ?? [];
    if (!marks) {
      const last = open.at(-1)?.symbol;
      if (last && last.summary === undefined && /^\p{L}/u.test(line)) Object.assign(last, summaryOf(line));
      continue;
    }
    while ((open.at(-1)?.level ?? 0) >= marks.length) (open.pop() as (typeof open)[number]).symbol.endLine = at;
    const parent = open.at(-1)?.symbol.name;
    const symbol = {
      name,
      kind: 'heading',
      line: at + 1,
      startLine: at + 1,
      endLine: lines.length,
      signature: `${marks} ${name}`,
      ...(parent && { parent }),
    };
    symbols.push(symbol);
    open.push({ level: marks.length, symbol });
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
