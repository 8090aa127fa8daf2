/** A named thing in a file, as a person would look for it. */
export interface OutlineSymbol {
  name: string;
  /** `function`, `method`, `class`, `component`, `hook`, `heading` and so on. */
  kind: string;
  /** The line of its name. */
  line: number;
  endLine: number;
  /** The first line of its comment and decorators. */
  startLine: number;
  /** The declaration up to its body, on one line. */
  signature: string;
  /** The first sentence of its doc comment. */
  summary?: string;
  /** The name of what it is a member of. */
  parent?: string;
  exported?: true;
}

const LONGEST_SIGNATURE = 240;
const LONGEST_SUMMARY = 160;

function oneLine(text: string, longest: number): string {
  const line = text
    .slice(0, longest * 8)
    .replace(/\s+/g, ' ')
    .trim();
  return line.length > longest ? `${line.slice(0, longest - 1)}…` : line;
}

export function signatureOf(head: string): string {
  const joined = head
    .slice(0, LONGEST_SIGNATURE * 8)
    .replace(/([([]|<(?=\r?\n))\s+|,?\s+([)\]])|,?\r?\n\s*(>)/g, '$1$2$3');
  return oneLine(joined.replace(/[\s{:;=]*$/, ''), LONGEST_SIGNATURE);
}

/** Takes a comment or a docstring with its marks. Tags and directives to tools are no summary. */
export function summaryOf(comment: string | undefined): { summary?: string } {
  const prose = (comment ?? '')
    .replace(/^[rbuf]{0,2}("""|'''|["'])|("""|'''|["'])$|\*+\/\s*$|<\/?summary>/gi, '')
    .replace(/^[ \t]*(\/\*+!?|\*+|\/\/[/!]?|#+)[ \t]?/gm, '')
    .trim();
  const [paragraph = ''] = prose.split(
    /\n\s*\n|(?:^|\s)(?=@[a-z]+\b|eslint-|biome-ignore|prettier-ignore)/,
  );
  const summary = /^(@|eslint-|biome-|prettier-)/.test(prose)
    ? ''
    : oneLine(paragraph.split(/(?<=[a-z)`]{2}[.!?])\s/)[0] ?? '', LONGEST_SUMMARY);
  return /\p{L}/u.test(summary) ? { summary } : {};
}
