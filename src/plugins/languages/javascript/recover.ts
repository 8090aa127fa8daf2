import type jsTokens from 'js-tokens';
import { loadOnNeed } from '../../../base/load.ts';
import { blank } from '../../../base/text.ts';
import { type Parsed, parse, parseWithOxc, type Syntax } from './parse.ts';

const STARTS_STATEMENT = new Set([
  'import',
  'export',
  'const',
  'let',
  'var',
  'function',
  'class',
  'async',
  'interface',
  'type',
  'enum',
  'module',
  'exports',
  'require',
]);
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})(?: .*)?\r?$/gm;

/**
 * Reads what can be read of a file with a syntax error: each top-level statement is parsed alone,
 * and those that fail are blanked. `lost` is their text.
 */
export function recover(
  broken: string,
  syntax: Syntax,
): { parsed: Parsed | undefined; lost: string } {
  const text = broken.replace(CONFLICT_MARKER, blank);
  let kept = '';
  let lost = '';
  for (const piece of topLevelPieces(text, syntax)) {
    const readable = longestReadableStart(piece, syntax);
    kept += readable + blank(piece.slice(readable.length));
    lost += piece.slice(readable.length);
  }
  const result = parse(kept, syntax);
  return { parsed: 'program' in result ? result : undefined, lost };
}

/** A good import is often followed by broken code that starts with no keyword. */
function longestReadableStart(piece: string, syntax: Syntax): string {
  if ('program' in parse(piece, syntax)) return piece;
  const statement = /^[\s\S]{0,5000}?(?:from\s*|import\s*|require\()['"][^'"\n]*['"]\)?;?/.exec(
    piece,
  )?.[0];
  return statement && 'program' in parseWithOxc(statement, syntax) ? statement : '';
}

/**
 * Cuts before keywords that begin a line. The tokenizer keeps comments, strings and JSX text from
 * counting.
 */
function topLevelPieces(text: string, syntax: Syntax): string[] {
  const tokenize = loadOnNeed<typeof jsTokens>('js-tokens');
  const pieces: string[] = [];
  let start = 0;
  let offset = 0;
  let margin: number | undefined;
  let column = 0;
  for (const { type, value } of tokenize(text, { jsx: syntax === 'js' || syntax === 'tsx' })) {
    if (type === 'IdentifierName' && column >= 0 && STARTS_STATEMENT.has(value)) {
      // The scripts of components are often indented as a whole.
      margin ??= column;
      if (column <= margin) {
        pieces.push(text.slice(start, offset));
        start = offset;
      }
    }
    if (type === 'LineTerminatorSequence') column = 0;
    else column = type === 'WhiteSpace' && column >= 0 ? column + value.length : -1;
    offset += value.length;
  }
  return [...pieces, text.slice(start)];
}
