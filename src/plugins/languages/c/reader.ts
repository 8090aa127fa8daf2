import type { Node } from 'web-tree-sitter';
import { blank } from '../../../base/text.ts';
import type { Dialect } from '../language.ts';
import type { Reader } from '../reader.ts';
import { builtInGrammar, field } from '../tree-sitter/grammar.ts';
import { type Declared, type LanguageRules, loadFact, readerOf } from '../tree-sitter/reader.ts';
import { cNames } from './names.ts';

/** The name lies at the bottom of pointers, arrays and parameter lists. */
function declaratorOf(node: Node, otherwise: string): Declared | undefined {
  let kind = otherwise;
  let name = field(node, 'declarator');
  for (
    ;
    name?.type.endsWith('declarator');
    name = field(name, 'declarator') ?? name.lastNamedChild ?? undefined
  ) {
    if (name.type === 'function_declarator' && otherwise !== 'type') kind = 'function';
  }
  const parent = name?.type === 'qualified_identifier' ? field(name, 'scope')?.text : undefined;
  return name && { kind, name: parent ? field(name, 'name') : name, parent };
}

/** `struct s *p` names a type without declaring one. */
const withBody =
  (kind: string) =>
  (node: Node): Declared | undefined =>
    field(node, 'body') && { kind };

/** In `class KILN_API Oven {`, the grammar takes the macro for the name. */
const EXPORT_MACRO =
  /(?<=\b(?:class|struct)\s+)[A-Z][A-Z\d_]+(?:\([^()\n]*\))?(?=\s+(?!final\b)\w+(?:\s+final)?\s*(?:\{|:(?!:)))/g;

const RULES: LanguageRules = {
  declarations: {
    function_definition: (node) => declaratorOf(node, 'function'),
    declaration: (node) => declaratorOf(node, 'variable'),
    field_declaration: (node) => declaratorOf(node, 'property'),
    type_definition: (node) => declaratorOf(node, 'type'),
    alias_declaration: 'type',
    struct_specifier: withBody('struct'),
    union_specifier: withBody('struct'),
    class_specifier: withBody('class'),
    enum_specifier: withBody('enum'),
    namespace_definition: 'namespace',
    preproc_def: (node) => field(node, 'value') && { kind: 'macro' },
    preproc_function_def: 'macro',
  },
  isPublic: (node) =>
    !node.namedChildren.some(
      ({ type, text }) => type === 'storage_class_specifier' && text === 'static',
    ),
  branches: [
    'if_statement',
    'for_statement',
    'while_statement',
    'do_statement',
    'case_statement',
    'conditional_expression',
  ],
  imports: (root) =>
    root.descendantsOfType('preproc_include').flatMap((node) => {
      const path = field(node, 'path')?.text.trim() ?? '';
      return /^["<]/.test(path)
        ? [
            {
              ...loadFact(node, path.slice(1, -1)),
              ...(path.startsWith('"') && { via: 'path' as const }),
            },
          ]
        : [];
    }),
  more: (root) => ({ names: cNames(root) }),
  hidesErrors: true,
};

export async function cReader(dialect: Dialect): Promise<Reader> {
  const withTree = await builtInGrammar(dialect);
  const reader = readerOf(withTree, RULES);
  const unmasked = readerOf(
    (text, read) => withTree(text.replace(EXPORT_MACRO, blank), read),
    RULES,
  );
  // The facts go into the tracked index, which an upgrade must leave as it is.
  return { ...reader, outline: unmasked.outline };
}
