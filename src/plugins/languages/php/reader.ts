import type { Reader } from '../reader.ts';
import { builtInGrammar } from '../tree-sitter/grammar.ts';
import type { LanguageRules } from '../tree-sitter/reader.ts';
import { readerOf } from '../tree-sitter/reader.ts';
import { phpConstants } from './constants.ts';
import { phpFacts } from './names.ts';

const RULES: LanguageRules = {
  declarations: {
    namespace_definition: 'namespace',
    class_declaration: 'class',
    interface_declaration: 'interface',
    trait_declaration: 'trait',
    enum_declaration: 'enum',
    function_definition: 'function',
    method_declaration: 'method',
    const_element: (node) => ({ kind: 'constant', name: node.firstNamedChild ?? undefined }),
  },
  isPublic: () => true,
  branches: [
    'if_statement',
    'else_if_clause',
    'for_statement',
    'foreach_statement',
    'while_statement',
    'case_statement',
    'catch_clause',
    'conditional_expression',
  ],
  more: phpFacts,
  constants: phpConstants,
};

export async function phpReader(): Promise<Reader> {
  return readerOf(await builtInGrammar('php'), RULES);
}
