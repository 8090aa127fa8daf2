import { field } from './grammar.ts';
import { type LanguageRules, loadFact } from './language.ts';

const TYPE_KINDS: Record<string, string> = { struct_type: 'struct', interface_type: 'interface' };

export const go: LanguageRules = {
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
    root.descendantsOfType('import_spec').map((node) => loadFact(node, field(node, 'path')?.text.slice(1, -1) ?? '')),
};
