import { append } from '../../base/collections.ts';
import type { Consumer, Links } from '../../code/links.ts';
import type { Use } from '../../plugins/languages/symbols.ts';
import { type Export, standsForExport } from './declarations.ts';

export interface Uses {
  /** By file, the lines at which its code names the export. */
  inCode: Map<string, number[]>;
  /** By file, the lines that import the export or pass it on by name. */
  imports: Map<string, number[]>;
}

/** An export under one of its names. With `member`, that name is a module which holds it. */
interface Offered extends Export {
  member?: string | undefined;
}

/**
 * Who names an export, directly or through re-exports. To hold its whole module is no use of it.
 * `isOffered` stops the search at a barrel that gets the name from elsewhere.
 */
export function usesOf(
  start: Export,
  links: Links,
  isOffered: (barrel: Export) => boolean = () => false,
): Uses {
  const uses: Uses = { inCode: new Map(), imports: new Map() };
  const seen = new Set<string>();
  const queue: Offered[] = [start];
  for (const offered of queue) {
    const key = `${offered.path}\0${offered.symbol}\0${offered.member}`;
    if (seen.has(key)) continue;
    seen.add(key);
    for (const edge of links.importersOf(offered.path)) {
      const { from, names, line } = edge;
      const consumers = links.usersOf(edge);
      const naming = consumers.filter(({ use }) => isNaming(use, offered, links));
      for (const { kind, use } of naming) {
        const lines = kind === 'declaration' ? uses.inCode : uses.imports;
        for (const at of [use.line, ...(use.again ?? [])]) append(lines, from, at);
      }
      // An import that nothing uses fails all the same.
      if (naming.length === 0 && !offered.member && names.includes(offered.symbol))
        append(uses.imports, from, line);
      for (const consumer of consumers) {
        const next = passedOn(consumer, offered, from, links);
        if (next && !(consumer.name === '*' && !next.member && isOffered(next))) queue.push(next);
      }
    }
  }
  return uses;
}

function isNaming(use: Use, { path, symbol, member }: Offered, links: Links): boolean {
  if (member !== undefined) return use.name === symbol && use.member === member;
  if (use.name === symbol) return true;
  const { exportsOneValue, isCommonJs } = links.symbolsOf(path) ?? {};
  if (symbol === 'default') return exportsOneValue === true && use.name !== '';
  // The default import of a CommonJS module is the whole of its exports.
  return isCommonJs === true && use.name === 'default' && use.member === symbol;
}

function passedOn(
  { kind, name, use }: Consumer,
  { symbol, member }: Offered,
  path: string,
  links: Links,
): Offered | undefined {
  if (kind === 'declaration' && (!standsForExport(name) || use.inBody)) return undefined;
  if (name === '*') {
    const isShadowed = links.symbolsOf(path)?.exports.some((item) => item.name === symbol);
    return isShadowed || symbol === 'default' ? undefined : { path, symbol, member };
  }
  const exported = kind === 'export' ? name : name.replace('exports.', '');
  if (use.name === symbol) return { path, symbol: exported, member };
  return use.name === '*' && !member ? { path, symbol: exported, member: symbol } : undefined;
}
