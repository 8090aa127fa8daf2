import type { Declared, Ecosystem } from './ecosystem.ts';

/** One line of a go.mod. A line inside a block has the verb of the block. */
interface Directive {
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

/** The start of every import path of this module's packages. */
export function moduleName(text: string): string | undefined {
  return directivesIn(text).find(({ verb }) => verb === 'module')?.words[0];
}

/** Go marks what only a dependency needs, and a person may add words after a semicolon. */
function isIndirect({ comment }: Directive): boolean {
  return comment === 'indirect' || comment.startsWith('indirect;');
}

function readGoMod(text: string): Declared {
  const required = directivesIn(text).filter(
    (directive) => directive.verb === 'require' && !isIndirect(directive),
  );
  return {
    name: moduleName(text),
    dependencies: required.map(({ words: [name = '', constraint = '*'] }) => ({
      name,
      constraint,
      isDev: false,
    })),
    commands: { build: 'go build ./...', test: 'go test ./...' },
    bins: {},
  };
}

export const go: Ecosystem = {
  manifests: { 'go.mod': readGoMod },
  lockfiles: { 'go.sum': null },
  packageFiles: ['go.mod'],
  settingsFiles: ['go.mod'],
  offersEveryFile: true,
};
