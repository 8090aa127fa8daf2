import type { Comment } from 'oxc-parser';
import type { ImportFact } from '../facts.ts';

const REFERENCE = /^\/\s*<reference\s+path\s*=\s*['"]([^'"]+)['"]/;
const JSDOC_TAG = /(?<=[\s*])@(\w+)[\s*]*/g;
const IMPORT_TAG = /^[^'"]*\bfrom\s*['"]([^'"\n]+)['"]/g;
const IMPORT_TYPE = /\bimport\(\s*['"]([^'"\n]+)['"]/g;

/** Types that comments bring in: `/// <reference path>`, and in JavaScript the types of JSDoc. */
export function readCommentImports(
  comments: readonly Comment[],
  readsJsDoc: boolean,
  lineAt: (offset: number) => number,
): ImportFact[] {
  const imports: ImportFact[] = [];
  for (const { type, value, start } of comments) {
    if (type === 'Line') {
      const specifier = REFERENCE.exec(value)?.[1];
      if (specifier)
        imports.push({
          specifier,
          line: lineAt(start),
          kind: 'type',
          names: [],
          via: 'path',
          inComment: true,
        });
    } else if (readsJsDoc && value.startsWith('*') && value.includes('import')) {
      for (const { specifier, offset } of jsDocImports(value)) {
        imports.push({
          specifier,
          line: lineAt(start + '/*'.length + offset),
          kind: 'type',
          names: ['*'],
          inComment: true,
        });
      }
    }
  }
  return imports;
}

/**
 * Only `@import` and the braces after a tag hold types. The rest of a comment is prose and
 * examples.
 */
function* jsDocImports(comment: string): Generator<{ specifier: string; offset: number }> {
  for (const tag of comment.matchAll(JSDOC_TAG)) {
    const start = tag.index + tag[0].length;
    const rest = comment.slice(start);
    for (const match of tag[1] === 'import'
      ? rest.matchAll(IMPORT_TAG)
      : leadingBraces(rest).matchAll(IMPORT_TYPE)) {
      yield { specifier: match[1] ?? '', offset: start + match.index };
    }
  }
}

function leadingBraces(text: string): string {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '{') depth += 1;
    if (text[at] === '}') depth -= 1;
    if (depth <= 0) return text.slice(0, at);
  }
  return '';
}

/** The names that `@jsx h` and `@jsxFrag Fragment` make JSX call. */
export function jsxPragmaNames(comments: readonly Comment[]): string[] {
  return comments.flatMap(({ value }) =>
    [...value.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map((match) => match[1] ?? ''),
  );
}
