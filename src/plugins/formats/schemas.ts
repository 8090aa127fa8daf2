import type * as Jsonc from 'jsonc-parser';
import type * as Yaml from 'yaml';
import { loadOnNeed } from '../../base/load.ts';
import type { Reference } from './format.ts';
import { BLOCK_COMMENT, LINE_COMMENT, lexer, withoutNewlines } from './lexer.ts';

/** Most JSON and YAML is no schema, or refers only to itself, and need not be parsed. */
const NAMES_A_SCHEMA = /\$(ref|id)['"]?\s*:\s*['"]?[^\s'"#]/;

const protoTokens = lexer(BLOCK_COMMENT, LINE_COMMENT);
const plainTokens = lexer();

export function jsonReferences(text: string): Reference[] {
  if (!NAMES_A_SCHEMA.test(text)) return [];
  const found: Reference[] = [];
  loadOnNeed<typeof Jsonc>('jsonc-parser').visit(text, {
    onLiteralValue(value, offset, _length, _line, _column, pathOf) {
      const path = pathOf();
      found.push(...namedBy(path.at(-1), value, offset, path.length === 1));
    },
  });
  return found;
}

export function yamlReferences(text: string): Reference[] {
  if (!NAMES_A_SCHEMA.test(text)) return [];
  const { parseAllDocuments, visit, isScalar } = loadOnNeed<typeof Yaml>('yaml');
  const found: Reference[] = [];
  for (const document of parseAllDocuments(text, { uniqueKeys: false, logLevel: 'silent' })) {
    visit(document, {
      Pair(_, { key, value }, ancestors) {
        if (!isScalar(key) || !isScalar(value)) return;
        const isAtTop = ancestors.at(-1) === document.contents;
        found.push(...namedBy(key.value, value.value, value.range?.[0] ?? 0, isAtTop));
      },
    });
  }
  return found;
}

function namedBy(key: unknown, value: unknown, offset: number, isAtTop: boolean): Reference[] {
  const [target] = typeof value === 'string' ? value.split('#') : [];
  if (!target) return [];
  if (key === '$ref') return [{ how: 'schema', target, offset }];
  return key === '$id' && isAtTop ? [{ how: 'schema-id', target, offset }] : [];
}

/** GraphQL has no imports, so its loaders read `#import "a"` and `# import A from "a"`. */
export function graphqlReferences(text: string): Reference[] {
  return [...text.matchAll(/^[ \t]*#[ \t]*import\b.*/gm)].flatMap(({ 0: comment, index }) => {
    const file = plainTokens(comment, index).find(({ kind }) => kind === 'string');
    return file ? { how: 'url', target: file.text, offset: file.offset } : [];
  });
}

export function protoReferences(text: string): Reference[] {
  const tokens = withoutNewlines(protoTokens(text)).filter(
    ({ kind, text: word }) => kind !== 'word' || !['public', 'weak', 'option'].includes(word),
  );
  return tokens.flatMap(({ kind, text: target, offset }, at) =>
    kind === 'string' && tokens[at - 1]?.text === 'import' ? { how: 'proto', target, offset } : [],
  );
}
