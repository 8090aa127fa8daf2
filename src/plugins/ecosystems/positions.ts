// Where the keys and values of a manifest stand. The readers give only what they mean.

import type * as xml from '@rgrove/parse-xml';
import { loadJsonc } from '../../base/formats.ts';
import { loadOnNeed } from '../../base/load.ts';
import { lineFinder } from '../../base/text.ts';
import { LINE_COMMENT, lexer } from '../formats/lexer.ts';

interface Word {
  text: string;
  offset: number;
  /** The keys, tables or elements that it lies in, joined by dots. */
  under: string;
}

export interface Positions {
  /** Of a key or a value, the shallowest first, or else 1. */
  lineOf(word: string): number;
  lineOfCommand(word: string): number;
  lineOfDependency(name: string, isDev?: boolean): number;
}

const HOLDS_DEPENDENCIES = /dependenc|require|PackageReference|ProjectReference|Sdk|^gem$/i;
const FOR_DEVELOPMENT = /dev|group|optional-|extras/i;
/** Python's packages are named without regard to case, and before any constraint. */
const packageIn = (text: string): string =>
  text
    .trim()
    .replace(/(?<=.)[\s<>=!~;[@].*/s, '')
    .toLowerCase()
    .replace(/[_.]/g, '-');

export function positionsIn(path: string, text: string): Positions {
  let known: Word[] | undefined;
  const find = (...tests: ((word: Word) => boolean)[]): number => {
    known ??= wordsOf(path, text).sort(
      (a, b) => a.under.split('.').length - b.under.split('.').length,
    );
    const word = tests.map((test) => known?.find(test)).find(Boolean);
    return word ? lineFinder(text)(word.offset) : 1;
  };
  return {
    lineOf: (wanted) => find(({ text: word }) => word === wanted),
    lineOfCommand: (wanted) =>
      find(
        ({ text: word, under }) => word === wanted && under === 'scripts',
        ({ text: word }) =>
          wanted !== '' &&
          packageIn(word)
            .replace(/^tool[-:]/, '')
            .startsWith(wanted),
      ),
    lineOfDependency(name, isDev = false) {
      const declares = ({ text: word, under }: Word): boolean =>
        HOLDS_DEPENDENCIES.test(under) &&
        !/Meta|Management|exclusion/.test(under) &&
        packageIn(word.replace(/.*[\\/](?=[^\\/]+\.csproj$)|\.csproj$/g, '')) === packageIn(name);
      return find((word) => declares(word) && FOR_DEVELOPMENT.test(word.under) === isDev, declares);
    },
  };
}

function wordsOf(path: string, text: string): Word[] {
  if (path.endsWith('.json')) return wordsOfJson(text);
  if (/\.(xml|csproj)$/.test(path)) return wordsOfXml(text);
  if (/\.(toml|cfg)$/.test(path)) return wordsOfTables(text);
  return wordsOfLines(text);
}

function wordsOfJson(text: string): Word[] {
  const words: Word[] = [];
  const add = (
    word: unknown,
    offset: number,
    _: number,
    __: number,
    ___: number,
    keys: () => unknown[],
  ): void => void words.push({ text: String(word), offset, under: keys().join('.') });
  loadJsonc().visit(text, { onObjectProperty: add, onLiteralValue: add });
  return words;
}

function wordsOfXml(text: string): Word[] {
  const skipped = text.length - text.trimStart().length;
  const { root } = loadOnNeed<typeof xml>('@rgrove/parse-xml').parseXml(text.trimStart(), {
    ignoreUndefinedEntities: true,
    includeOffsets: true,
  });
  const below = (element: xml.XmlElement, outer: string): Word[] => {
    const children = element.children.filter((child) => 'children' in child);
    const [offset, under] = [skipped + element.start, `${outer}.${element.name}`];
    const isValue = children.length === 0 && element.name !== 'groupId';
    return [
      { text: element.name.toLowerCase(), offset, under: outer },
      ...Object.entries(element.attributes).map(([key, value]) => ({
        text: value,
        offset,
        under: `${under}.${key}`,
      })),
      ...(isValue ? [{ text: element.text.trim(), offset, under }] : []),
      ...children.flatMap((child) => below(child, under)),
    ];
  };
  return root ? below(root, '') : [];
}

const tokensOfTables = lexer(/#.*/, /'''[\s\S]*?'''|"{3}[\s\S]*?"{3}/);

/** TOML and INI: a line starts with a table's name, with a key, or with more of a value. */
function wordsOfTables(text: string): Word[] {
  const tokens = tokensOfTables(text);
  let [table, key] = ['', ''];
  return tokens.flatMap(({ kind, text: word, offset }, at): Word[] => {
    if (kind !== 'word' && kind !== 'string') return [];
    const lead = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
    if (/^\[+(\w+:)?$/.test(lead)) {
      [table, key] = [word, ''];
      return [word, word.replace(/.*\./, '')].map((part) => ({
        text: part,
        offset,
        under: word.replace(/\.?[^.]*$/, ''),
      }));
    }
    if (lead === '' && tokens[at + 1]?.text === '=') {
      key = word;
      return [word, word.replace(/\..*/, '')].map((part) => ({ text: part, offset, under: table }));
    }
    return [{ text: word, offset, under: `${table}.${key}` }];
  });
}

const tokensOfLines = lexer(/#.*/, new RegExp(`(?<!:)${LINE_COMMENT.source}`));

/** requirements.txt, go.mod and a Gemfile name one dependency in a line, first or after a verb. */
function wordsOfLines(text: string): Word[] {
  return tokensOfLines(text).flatMap(({ kind, text: word, offset }) => {
    const lead = text.slice(text.lastIndexOf('\n', offset) + 1, offset).trim();
    const under = /^(|require|gem\(?)$/.test(lead) ? 'require' : '';
    return kind === 'word' || kind === 'string' ? { text: word, offset, under } : [];
  });
}
