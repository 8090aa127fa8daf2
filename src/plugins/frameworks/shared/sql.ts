import { lineFinder } from '../../../base/text.ts';
import { BLOCK_COMMENT, lexer, type Token, withoutNewlines } from '../../formats/lexer.ts';
import { closingOf, isSign, splitAt } from './blocks.ts';
import type { ModelFact } from './found.ts';
import { modelAt } from './models.ts';

const tokensOf = lexer(BLOCK_COMMENT, /--.*/, /^#.*/m);
const BEFORE_TABLE = ['or', 'replace', 'unlogged', 'virtual', 'foreign', 'external', 'cached'];
const BEFORE_NAME = ['if', 'not', 'exists', 'only', 'column'];
const CONSTRAINTS = /^(constraint|primary|foreign|unique|check|key|index|fulltext|exclude|like)$/i;
/** As in `{{ prefixed "orders" }}`. */
const NAME_IN_TEMPLATE = /\{\{[^{}"\n]*"(\w+)"[^{}\n]*\}\}/g;
/** The part of a migration that undoes it. */
const UNDOING =
  /^--\s*(\+(goose|migrate) down|migrate:down|# --- !downs)|\b(function|async|def|func|exports\.) ?down\w* ?[(=]/im;

/** The tables that are left once the files have run in this order. */
export function tablesOfSql(files: ReadonlyMap<string, string>): ModelFact[] {
  const tables = new Map<string, ModelFact>();
  for (const [path, whole] of files) {
    const [text = ''] = whole.replace(NAME_IN_TEMPLATE, '$1').split(UNDOING);
    const lineAt = lineFinder(text);
    const tokens = withoutNewlines(tokensOf(text)).filter((token) => !isSign(token, '`', '[', ']'));
    for (let at = 0; at < tokens.length; at++) {
      const verb = wordAt(tokens, at);
      if (verb !== 'create' && verb !== 'drop' && verb !== 'alter') continue;
      const keyword = skipping(tokens, at + 1, BEFORE_TABLE);
      if (wordAt(tokens, keyword) !== 'table') continue;
      const { name, next } = nameAt(tokens, keyword + 1);
      const key = name.toLowerCase();
      const known = tables.get(key);
      if (verb === 'drop') tables.delete(key);
      else if (verb === 'create' && isSign(tokens[next], '(')) {
        const end = closingOf(tokens, next);
        const body = tokens.slice(next + 1, end);
        const columns = splitAt(body, (token) => isSign(token, ',')).flatMap(([first]) =>
          first && !CONSTRAINTS.test(first.text) ? first.text : [],
        );
        const place = {
          path,
          line: lineAt(tokens[next - 1]?.offset ?? 0),
          lastLine: lineAt(tokens[end]?.offset ?? 0),
        };
        tables.set(
          key,
          modelAt('SQL', place, {
            name,
            table: name,
            fields: columns,
            relations: referencesIn(body),
          }),
        );
      } else if (verb === 'alter' && known) {
        const length = tokens.slice(next, next + 200).findIndex((token) => isSign(token, ';'));
        known.relations = [
          ...new Set([...known.relations, ...referencesIn(tokens.slice(next, next + length))]),
        ];
        if (wordAt(tokens, next) !== 'rename' || wordAt(tokens, next + 1) !== 'to') continue;
        const renamed = nameAt(tokens, next + 2).name;
        const line = lineAt(tokens[next + 2]?.offset ?? 0);
        tables.delete(key);
        tables.set(renamed.toLowerCase(), {
          ...known,
          name: renamed,
          table: renamed,
          path,
          line,
          lastLine: line,
        });
      }
    }
  }
  return [...tables.values()];
}

function wordAt(tokens: readonly Token[], at: number): string | undefined {
  return tokens[at]?.kind === 'word' ? tokens[at].text.toLowerCase() : undefined;
}

function skipping(tokens: readonly Token[], start: number, words: readonly string[]): number {
  let at = start;
  while (words.includes(wordAt(tokens, at) ?? '')) at += 1;
  return at;
}

/** Without its schema. Each part may stand in quotes. */
function nameAt(tokens: readonly Token[], start: number): { name: string; next: number } {
  let at = skipping(tokens, start, BEFORE_NAME);
  while (tokens[at]?.text.endsWith('.') || tokens[at + 1]?.text.startsWith('.')) at += 1;
  return { name: tokens[at]?.text.split('.').at(-1) ?? '', next: at + 1 };
}

function referencesIn(tokens: readonly Token[]): string[] {
  return tokens.flatMap((_, at) =>
    wordAt(tokens, at) === 'references' ? nameAt(tokens, at + 1).name : [],
  );
}
