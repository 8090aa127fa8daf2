import type { Reader } from '../reader.ts';
import { builtInGrammar } from '../tree-sitter/grammar.ts';
import type { LanguageRules } from '../tree-sitter/reader.ts';
import { readerOf } from '../tree-sitter/reader.ts';
import { csharpConstants } from './constants.ts';
import { csharpFacts } from './facts.ts';

const RULES: LanguageRules = {
  declarations: {
    namespace_declaration: 'namespace',
    file_scoped_namespace_declaration: 'namespace',
    class_declaration: 'class',
    struct_declaration: 'struct',
    interface_declaration: 'interface',
    enum_declaration: 'enum',
    record_declaration: 'record',
    delegate_declaration: 'type',
    method_declaration: 'method',
    constructor_declaration: 'constructor',
    property_declaration: 'property',
    local_function_statement: 'function',
  },
  isPublic: (node) =>
    node.namedChildren.some(({ type, text }) => type === 'modifier' && text === 'public'),
  branches: [
    'if_statement',
    'for_statement',
    'foreach_statement',
    'while_statement',
    'switch_section',
    'catch_clause',
    'conditional_expression',
  ],
  hidesErrors: true,
  constants: csharpConstants,
};

export async function csharpReader(): Promise<Reader> {
  const withTree = await builtInGrammar('c_sharp');
  return readerOf(withTree, { ...RULES, more: (root, text) => csharpFacts(root, text, withTree) });
}
