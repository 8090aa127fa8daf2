import type { Comment } from 'oxc-parser';
import type { ImportFact } from '../facts.ts';

const REFERENCE = /^\/\s*<reference\s+path\s*=\s*['"]([^'"]+)['"]/;
const JSDOC_IMPORT = /@[a-z]+\s*\{[^@]{0,500}?\}(?![^\n@]*\})|@import\s[^@]{0,500}?\bfrom\s*['"][^'"\n]+['"]/g;
const SPECIFIER = /(?:\bimport\(\s*|\bfrom\s*)['"]([^'"\n]+)['"]/g;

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
      if (specifier) imports.push({ specifier, line: lineAt(start), kind: 'type', names: [], via: 'path' });
    } else if (readsJsDoc && value.startsWith('*') && value.includes('import')) {
      for (const tag of value.matchAll(JSDOC_IMPORT)) {
        for (const match of tag[0].matchAll(SPECIFIER)) {
          const line = lineAt(start + '/*'.length + tag.index + match.index);
          imports.push({ specifier: match[1] as string, line, kind: 'type', names: ['*'] });
        }
      }
    }
  }
  return imports;
}

/** The names that `@jsx h` and `@jsxFrag Fragment` make JSX call. */
export function jsxPragmaNames(comments: readonly Comment[]): string[] {
  return comments.flatMap(({ value }) =>
    [...value.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map((match) => match[1] as string),
  );
}
