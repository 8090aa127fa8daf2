// A Gemfile and a Rake file are Ruby, but declare things only by calls with plain words.

import type { Node } from 'web-tree-sitter';
import { once } from '../../../base/collections.ts';
import { ancestorsOf, builtInGrammar, field, lineOf } from '../tree-sitter/grammar.ts';
import { childrenOf } from '../tree-sitter/translation.ts';

export interface WordedCall {
  method: string;
  line: number;
  /** Its strings and symbols. */
  words: string[];
  options: Map<string, string[]>;
}

const loadRuby = once(() => builtInGrammar('ruby'));

/** Each call of `method`, with the calls whose blocks hold it, the outermost first. */
export async function wordedCalls(
  text: string,
  method: string,
): Promise<(WordedCall & { around: WordedCall[] })[]> {
  const isPlainCall = (node: Node): boolean => node.type === 'call' && !field(node, 'receiver');
  return (await loadRuby())(text, (root) =>
    root
      .descendantsOfType('call')
      .filter((node) => isPlainCall(node) && field(node, 'method')?.text === method)
      .map((node) => ({
        ...callAt(node),
        around: [...ancestorsOf(node)].filter(isPlainCall).map(callAt).reverse(),
      })),
  );
}

function callAt(node: Node): WordedCall {
  const args = childrenOf(field(node, 'arguments'));
  const pairs = args.filter(({ type }) => type === 'pair');
  return {
    method: field(node, 'method')?.text ?? '',
    line: lineOf(node),
    words: args.flatMap(wordsIn),
    options: new Map(
      pairs.map((pair) => [wordsIn(field(pair, 'key')).join(), wordsIn(field(pair, 'value'))]),
    ),
  };
}

function wordsIn(node: Node | undefined): string[] {
  if (!node) return [];
  if (node.type.endsWith('array')) return childrenOf(node).flatMap(wordsIn);
  return /string$|symbol$/.test(node.type) ? [node.text.replace(/^:?['"]?|['"]$/g, '')] : [];
}
