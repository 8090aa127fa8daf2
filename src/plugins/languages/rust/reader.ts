import type { Reader } from '../reader.ts';
import { builtInGrammar, field } from '../tree-sitter/grammar.ts';
import { type LanguageRules, readerOf } from '../tree-sitter/reader.ts';
import { rustFacts } from './facts.ts';

const RULES: LanguageRules = {
  declarations: {
    function_item: 'function',
    function_signature_item: 'function',
    struct_item: 'struct',
    union_item: 'struct',
    enum_item: 'enum',
    trait_item: 'trait',
    impl_item: (node) => ({
      kind: 'impl',
      name: field(node, 'type')?.descendantsOfType('type_identifier')[0] ?? field(node, 'type'),
    }),
    type_item: 'type',
    const_item: 'constant',
    static_item: 'variable',
    mod_item: 'module',
    macro_definition: 'macro',
  },
  isPublic: (node) => node.firstChild?.type === 'visibility_modifier',
  branches: ['if_expression', 'for_expression', 'while_expression', 'loop_expression', 'match_arm'],
};

export async function rustReader(): Promise<Reader> {
  const withTree = await builtInGrammar('rust');
  return readerOf(withTree, { ...RULES, more: (root) => rustFacts(root, withTree) });
}
