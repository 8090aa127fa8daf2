import type { Reader } from '../reader.ts';
import type { WithTree } from '../tree-sitter/grammar.ts';
import { builtInGrammar, field } from '../tree-sitter/grammar.ts';
import { type LanguageRules, loadFact, readerOf } from '../tree-sitter/reader.ts';
import { goConstants, NEW_OF_A_VALUE } from './constants.ts';
import { embedsIn } from './embeds.ts';
import { goNames } from './names.ts';

const TYPE_KINDS: Record<string, string> = { struct_type: 'struct', interface_type: 'interface' };

const RULES: LanguageRules = {
  declarations: {
    function_declaration: 'function',
    method_declaration: (node) => ({
      kind: 'method',
      parent: field(node, 'receiver')?.descendantsOfType('type_identifier')[0]?.text,
    }),
    method_elem: 'method',
    type_spec: (node) => ({ kind: TYPE_KINDS[field(node, 'type')?.type ?? ''] ?? 'type' }),
    type_alias: 'type',
    const_spec: 'constant',
    var_spec: 'variable',
  },
  isPublic: (_, name) => /^\p{Lu}/u.test(name),
  branches: ['if_statement', 'for_statement', 'expression_case', 'type_case', 'communication_case'],
  imports: (root) =>
    root
      .descendantsOfType('import_spec')
      .map((node) => loadFact(node, field(node, 'path')?.text.slice(1, -1) ?? '')),
  more: (root) => ({ names: goNames(root), ...embedsIn(root) }),
  constants: goConstants,
};

export async function goReader(): Promise<Reader> {
  return readerOf(withNewOfValues(await builtInGrammar('go')), RULES);
}

function withNewOfValues(withTree: WithTree): WithTree {
  const takesValue =
    /\bnew(?=\((?![\w.*[\]]+\)|(?:func|struct|map|chan|interface)\b))|\bnew(?=\(\d[\d.]*\))/g;
  return (text, read) => withTree(text.replace(takesValue, NEW_OF_A_VALUE), read);
}
