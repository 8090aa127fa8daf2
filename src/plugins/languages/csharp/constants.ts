import type { Node } from 'web-tree-sitter';
import type {
  ConstantsProgram,
  Expression,
  MemberCode,
  Property,
  Statement,
} from '../constants.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import * as make from '../tree-sitter/translation.ts';
import { childrenOf, type Translator } from '../tree-sitter/translation.ts';
import { childOfType, hasWord } from '../tree-sitter/walk.ts';

const TYPES = ['class', 'interface', 'record', 'struct'].map((kind) => `${kind}_declaration`);
/** The type arguments of a call are its named argument of this name, as text. */
export const TYPE_ARGUMENTS = '<>';

const unquoted = (node: Node): Expression =>
  make.literal(node.text.replace(/^@?"+|"+$/g, ''), node);
const lastOf = (node: Node, to: Translator): Expression => to.of(childrenOf(node).at(-1));

const translator = make.translatorFor({
  expressions: {
    identifier: make.asName,
    implicit_parameter: make.asName,
    qualified_name: lastOf,
    integer_literal: make.asNumber,
    boolean_literal: make.asTruth,
    null_literal: make.asNull,
    string_literal: unquoted,
    verbatim_string_literal: unquoted,
    raw_string_literal: (node) => make.literal(node.text.replace(/^"+\s*|\s*"+$/g, ''), node),
    string_content: (node) => make.literal(node.text.replace(/([{}])\1/g, '$1'), node),
    interpolation: (node, to) => to.of(childrenOf(node)[1]),
    interpolated_string_expression: (node, to) =>
      make.template(
        childrenOf(node)
          .filter(({ type }) => type === 'string_content' || type === 'interpolation')
          .map(to.of),
        node,
      ),
    ...Object.fromEntries(
      [
        ...[
          'generic_name',
          'parenthesized_expression',
          'await_expression',
          'typeof_expression',
          'primary_constructor_base_type',
        ],
        ...[
          'postfix_unary_expression',
          'arrow_expression_clause',
          'argument',
          'expression_element',
          'collection_element',
        ],
      ].map((type) => [type, make.asInner]),
    ),
    implicit_array_creation_expression: lastOf,
    array_creation_expression: lastOf,
    cast_expression: lastOf,
    initializer_expression: make.asList,
    element_binding_expression: make.asList,
    collection_expression: make.asList,
    binary_expression: make.asBinary,
    conditional_expression: make.asConditional,
    assignment_expression: make.asAssignment,
    member_access_expression: (node, to) => {
      const owner = field(node, 'expression');
      return make.member(
        owner?.isNamed ? to.of(owner) : make.named('this', node),
        plainName(field(node, 'name')),
        node,
      );
    },
    invocation_expression: invocationOf,
    object_creation_expression: (node, to) =>
      make.call(to.of(field(node, 'type')), argumentsOf(field(node, 'arguments'), to), node),
    attribute: (node, to) =>
      make.call(
        to.of(field(node, 'name')),
        argumentsOf(childOfType(node, 'attribute_argument_list'), to),
        node,
      ),
    lambda_expression: functionOf,
  },
  statements: {
    using_directive: make.asNothing,
    file_scoped_namespace_declaration: make.asNothing,
    namespace_declaration: (node, to) => to.statements(field(node, 'body')),
    ...Object.fromEntries(
      TYPES.map((type) => [
        type,
        (node: Node, to: Translator) => [
          make.declared(field(node, 'name')?.text ?? '', classOf(node, to)),
        ],
      ]),
    ),
    local_function_statement: (node, to) => [
      { is: 'defer', name: field(node, 'name')?.text ?? '', value: functionOf(node, to) },
    ],
    variable_declaration: (node, to) =>
      declaratorsOf(node).map((part) =>
        make.declared(field(part, 'name')?.text ?? '', to.of(childrenOf(part)[1])),
      ),
    block: make.asBlock,
    if_statement: make.asIf,
    foreach_statement: (node, to) => [
      {
        is: 'each',
        target: to.of(field(node, 'left')),
        of: to.of(field(node, 'right')),
        body: to.statements(field(node, 'body')),
      },
    ],
    return_statement: make.asReturn,
  },
  sequences: [
    ...['compilation_unit', 'declaration_list', 'global_statement', 'expression_statement'],
    ...['local_declaration_statement', 'try_statement', 'using_statement'],
  ],
  branches: /^(while|for|switch)_statement$|^catch_clause$|^switch_|^preproc_/,
});

export function csharpConstants(root: Node): ConstantsProgram {
  const statements = translator.statements(root);
  // The statements of a program may use the functions and classes below them.
  const isHoisted = (statement: Statement): boolean =>
    statement.is === 'defer' || (statement.is === 'declare' && statement.value.is === 'class');
  return [
    { is: 'export all' },
    ...statements.filter(isHoisted),
    ...statements.filter((each) => !isHoisted(each)),
  ];
}

function plainName(node: Node | undefined): string {
  return node?.text.replace(/<.*/s, '') ?? '';
}

function declaratorsOf(node: Node | undefined): Node[] {
  return childrenOf(node).filter(({ type }) => type === 'variable_declarator');
}

function argumentsOf(list: Node | undefined, to: Translator): (Expression | Property)[] {
  return childrenOf(list).map((part) => {
    const value = childrenOf(part).at(-1);
    const setsProperty =
      part.type === 'attribute_argument' && value?.type === 'assignment_expression';
    const name = setsProperty ? field(value, 'left') : field(part, 'name');
    return name
      ? { key: make.asText(name), value: to.of(setsProperty ? field(value, 'right') : value) }
      : to.of(value);
  });
}

function invocationOf(node: Node, to: Translator): Expression {
  const callee = field(node, 'function');
  const name = field(callee, 'name') ?? callee ?? node;
  if (name.text === 'nameof') return make.literal(/(\w+)\)$/.exec(node.text)?.[1], node);
  const types = childOfType(name, 'type_argument_list');
  const generic = types
    ? [
        {
          key: make.literal(TYPE_ARGUMENTS, node),
          value: make.literal(types.text.slice(1, -1), node),
        },
      ]
    : [];
  return make.call(to.of(callee), [...argumentsOf(field(node, 'arguments'), to), ...generic], name);
}

function attributesOf(node: Node, to: Translator): Expression[] {
  const lists = childrenOf(node).filter(({ type }) => type === 'attribute_list');
  return lists
    .flatMap(childrenOf)
    .filter(({ type }) => type === 'attribute')
    .map(to.of);
}

function functionOf(node: Node, to: Translator): Expression {
  const written = field(node, 'parameters');
  const parameters = written?.type === 'implicit_parameter' ? [written] : childrenOf(written);
  const params = parameters.map((part) => {
    const name = make.asName(field(part, 'name') ?? part);
    return hasWord(part, '=') ? make.assignment(name, lastOf(part, to)) : name;
  });
  const name = field(node, 'name');
  const types = parameters.map((part) => field(part, 'type')?.text ?? '');
  const body = make.bodyOf(field(node, 'body'), to);
  return make.closure(
    {
      name: name?.text,
      params,
      types,
      body,
      decorators: attributesOf(node, to),
      isExtension: parameters[0]?.text.startsWith('this ') || undefined,
    },
    node,
    name,
  );
}

function classOf(node: Node, to: Translator): Expression {
  const name = field(node, 'name') ?? node;
  const bases = childrenOf(childOfType(node, 'base_list')).filter(
    ({ type }) => type !== 'argument_list',
  );
  return {
    is: 'class',
    name: name.text,
    line: lineOf(name),
    lastLine: lastLineOf(node),
    bases: bases.map(to.of),
    decorators: attributesOf(node, to),
    members: childrenOf(field(node, 'body')).flatMap((part) => membersOf(part, to)),
    isAbstract: node.type === 'interface_declaration' || hasModifier(node, 'abstract') || undefined,
    isScope: true,
  };
}

function hasModifier(node: Node, word: string): boolean {
  return childrenOf(node).some(({ type, text }) => type === 'modifier' && text === word);
}

function membersOf(node: Node, to: Translator): MemberCode[] {
  if (node.type.startsWith('preproc_'))
    return childrenOf(node).flatMap((part) => membersOf(part, to));
  const isPrivate =
    !hasModifier(node, 'public') || hasModifier(node, 'static') || hasModifier(node, 'override');
  const name = field(node, 'name');
  if (name && (TYPES.includes(node.type) || field(node, 'parameters'))) {
    const own = node.type === 'constructor_declaration' ? 'constructor' : name.text;
    return [
      {
        name: own,
        line: lineOf(name),
        value: TYPES.includes(node.type) ? classOf(node, to) : functionOf(node, to),
        isPrivate,
      },
    ];
  }
  const declaration = childOfType(node, 'variable_declaration');
  const parts = node.type === 'property_declaration' ? [node] : declaratorsOf(declaration);
  return parts.map((part) => {
    const value = part === node ? field(node, 'value') : childrenOf(part)[1];
    return {
      name: field(part, 'name')?.text ?? '',
      line: lineOf(field(part, 'name') ?? part),
      value: value && to.of(value),
      type: field(declaration ?? node, 'type')?.text,
      decorators: attributesOf(node, to),
      isPrivate,
    };
  });
}
