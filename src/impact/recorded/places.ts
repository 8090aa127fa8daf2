import type { FileFunctions, FunctionFacts } from '../../plugins/languages/functions.ts';
import type { Use } from '../../plugins/languages/symbols.ts';

/**
 * The functions of which one must run for a use to matter. Undefined where a part of it may run as
 * the file loads.
 */
export function functionsAt({ functions }: FileFunctions, use: Use): FunctionFacts[] | undefined {
  if (use.onLoad) return undefined;
  const holders = [use.line, ...(use.again ?? [])].map((line) => {
    const holds = ([first, last]: [number, number]): boolean => first <= line && line <= last;
    const innermost = functions.findLast(({ inner }) => holds(inner));
    if (innermost) return [innermost];
    // The line is shared with other code, so only the use can tell that it lies in a function.
    return use.inBody
      ? functions.filter(({ parent, lines }) => parent === undefined && holds(lines))
      : [];
  });
  return holders.every(({ length }) => length > 0) ? holders.flat() : undefined;
}
