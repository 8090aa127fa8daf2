import type { OutlineSymbol } from '../languages/outline.ts';

/** One line for each symbol: its lines and its signature, with members set in. */
export function signatureLines(outline: readonly OutlineSymbol[], withSummaries: boolean): string[] {
  const open: OutlineSymbol[] = [];
  return outline.map((symbol) => {
    const { line, endLine, signature, summary, parent } = symbol;
    while (open.length > 0 && (open.at(-1)?.name !== parent || (open.at(-1)?.endLine ?? 0) < line)) open.pop();
    const lines = endLine > line ? `${line}-${endLine}` : line;
    const text = `${' '.repeat(open.length)}${lines} ${signature}${withSummaries && summary ? ` // ${summary}` : ''}`;
    open.push(symbol);
    return text;
  });
}
