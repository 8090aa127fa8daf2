import type { OutlineSymbol } from '../plugins/languages/outline.ts';

/** One line for each symbol: its lines and its signature, with members set in. */
export function signatureLines(outline: readonly OutlineSymbol[]): string[] {
  const open: OutlineSymbol[] = [];
  return outline.map((symbol) => {
    const { line, endLine, signature, parent } = symbol;
    while (open.length > 0 && (open.at(-1)?.name !== parent || (open.at(-1)?.endLine ?? 0) < line))
      open.pop();
    const depth = open.push(symbol) - 1;
    return `${' '.repeat(depth)}${endLine > line ? `${line}-${endLine}` : line} ${signature}`;
  });
}

/** A property's signature is all of its code, so a run of them is given by name. */
export function withPropertiesJoined(outline: readonly OutlineSymbol[]): OutlineSymbol[] {
  const joined: OutlineSymbol[] = [];
  for (const symbol of outline) {
    const last = joined.at(-1);
    if (symbol.kind !== 'property' || last?.kind !== 'property' || last.parent !== symbol.parent)
      joined.push(symbol);
    else {
      const names = `${last.name}, ${symbol.name}`;
      joined[joined.length - 1] = {
        ...last,
        name: names,
        signature: names,
        endLine: symbol.endLine,
      };
    }
  }
  return joined;
}
