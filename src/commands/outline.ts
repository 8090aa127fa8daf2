import { ToolkitError } from '../base/errors.ts';
import { loadOutlines, outlineWarnings } from '../code/outlines.ts';
import { type CodeSymbol, loadPlacer } from '../code/places.ts';
import { readLines } from '../code/texts.ts';
import { findDefinitions } from '../query/definitions.ts';
import { lineRange } from '../query/line-range.ts';
import { type Answer, answer, fileAt, type Options } from './answer.ts';

export interface OutlineOptions extends Options {
  file: string;
}

export interface OutlineResult extends Answer {
  path: string;
  lines: number;
  /** In order of line. Members have a `parent`. */
  symbols: CodeSymbol[];
}

/** What a file declares, without the bodies. */
export async function outline(options: OutlineOptions): Promise<OutlineResult> {
  return answer(options, async (project) => {
    const path = fileAt(project, options, options.file);
    const [lines, outlines, place, warnings] = await Promise.all([
      readLines(project, path),
      loadOutlines(project, [path]),
      loadPlacer(project),
      outlineWarnings(project, [path]),
    ]);
    if (!outlines.has(path))
      warnings.push({ path, message: 'no grammar reads this kind of file, so it is only text' });
    return {
      path,
      lines: lines.length,
      symbols: (outlines.get(path) ?? []).map((symbol) => place(path, symbol)),
      warnings,
    };
  });
}

export interface UnfoldOptions extends OutlineOptions {
  /** A name, `Parent.name`, or lines such as `L10-L20`. */
  symbol: string;
}

export interface UnfoldResult extends Answer {
  path: string;
  /**
   * Several where a name is declared more than once. `source` runs from `startLine` to `endLine`.
   */
  symbols: (CodeSymbol & { source: string })[];
}

/** One whole declaration, with its comment and decorators. */
export async function unfold(options: UnfoldOptions): Promise<UnfoldResult> {
  const { symbol: name } = options;
  return answer(options, async (project) => {
    const path = fileAt(project, options, options.file);
    if (!name)
      throw new ToolkitError('No symbol is named.', `\`toolkit outline ${path}\` lists them.`);
    const [lines, outlines, place] = await Promise.all([
      readLines(project, path),
      loadOutlines(project, [path]),
      loadPlacer(project),
    ]);
    const isDeclared = outlines.get(path)?.some((symbol) => symbol.name === name);
    const [line, endLine] = (isDeclared ? undefined : lineRange(name, path, lines.length)) ?? [];
    const found =
      line && endLine
        ? [place(path, { name, kind: 'text', line, startLine: line, endLine, signature: '' })]
        : await findDefinitions(project, name, [path]);
    const symbols = found.map((symbol) => ({
      ...symbol,
      source: lines.slice(symbol.startLine - 1, symbol.endLine).join('\n'),
    }));
    return { path, symbols, warnings: await outlineWarnings(project, [path]) };
  });
}
