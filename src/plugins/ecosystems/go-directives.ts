/** One line of a go.mod. A line inside a block has the verb of the block. */
export interface Directive {
  verb: string;
  words: string[];
  comment: string;
}

/**
 * A comment, a string in either kind of quotes, a bracket, or a word that runs up to one of those.
 */
const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|[()]|(?:(?!\/\/)[^\s()"`])+/g;

function unquoted(token: string): string {
  return token.startsWith('"') || token.startsWith('`') ? token.slice(1, -1) : token;
}

export function directivesIn(text: string): Directive[] {
  const directives: Directive[] = [];
  let blockVerb: string | undefined;
  for (const line of text.split('\n')) {
    const tokens = [...(line.match(TOKEN) ?? [])];
    const comment = tokens.at(-1)?.startsWith('//') ? (tokens.pop() ?? '').slice(2).trim() : '';
    const [first, ...rest] = tokens.map(unquoted);
    if (first === undefined) continue;
    if (first === ')') blockVerb = undefined;
    else if (blockVerb !== undefined)
      directives.push({ verb: blockVerb, words: [first, ...rest], comment });
    else if (rest[0] !== '(') directives.push({ verb: first, words: rest, comment });
    else if (rest[1] !== ')') blockVerb = first;
  }
  return directives;
}
