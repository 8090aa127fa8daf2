import type { Node } from 'web-tree-sitter';
import type { ConstantsProgram, Expression, MemberCode, Statement } from '../constants.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import * as make from '../tree-sitter/translation.ts';
import { childrenOf, type Translator } from '../tree-sitter/translation.ts';
import { childOfType, hasWord } from '../tree-sitter/walk.ts';

const TYPES = ['class', 'interface', 'annotation_type', 'record', 'enum', 'annotation_type'].map(
  (kind) => `${kind}_declaration`,
);

/** With backslashes, as the evaluator takes a name with its namespace. */
const qualified = (node: Node): Expression => make.named(node.text.replaceAll('.', '\\'), node);

const translator = make.translatorFor({
  expressions: {
    identifier: make.asName,
    type_identifier: make.asName,
    this: make.asName,
    scoped_identifier: qualified,
    scoped_type_identifier: qualified,
    decimal_integer_literal: make.asNumber,
    true: make.asTruth,
    false: make.asTruth,
    null_literal: make.asNull,
    string_literal: (node) =>
      make.literal(node.text.replace(/^"+|"+$/g, '').replaceAll('\\\\', '\\'), node),
    parenthesized_expression: make.asInner,
    class_literal: make.asInner,
    generic_type: make.asInner,
    element_value_array_initializer: make.asList,
    array_initializer: make.asList,
    binary_expression: make.asBinary,
    ternary_expression: make.asConditional,
    assignment_expression: make.asAssignment,
    field_access: (node, to) =>
      make.member(to.of(field(node, 'object')), field(node, 'field')?.text ?? '', node),
    method_reference: (node, to) =>
      make.member(make.asInner(node, to), node.lastChild?.text ?? '', node),
    method_invocation(node, to) {
      const [owner, name = node] = [field(node, 'object'), field(node, 'name')];
      const callee = owner ? make.member(to.of(owner), name.text, name) : make.asName(name);
      return make.call(callee, childrenOf(field(node, 'arguments')).map(to.of), name);
    },
    object_creation_expression: (node, to) =>
      make.call(to.of(field(node, 'type')), childrenOf(field(node, 'arguments')).map(to.of), node),
    annotation: annotationOf,
    marker_annotation: annotationOf,
    lambda_expression: functionOf,
  },
  statements: {
    package_declaration: make.asNothing,
    import_declaration: importOf,
    ...Object.fromEntries(
      TYPES.map((type) => [
        type,
        (node: Node, to: Translator) => [
          make.declared(field(node, 'name')?.text ?? '', classOf(node, to)),
        ],
      ]),
    ),
    variable_declarator: (node, to) => [
      make.declared(field(node, 'name')?.text ?? '', to.of(field(node, 'value'))),
    ],
    local_variable_declaration: (node, to) =>
      node.childrenForFieldName('declarator').flatMap(to.statements),
    block: make.asBlock,
    if_statement: make.asIf,
    return_statement: make.asReturn,
  },
  sequences: ['program', 'expression_statement', 'constructor_body', 'try_statement'],
  branches: /^(while|for|enhanced_for|try_with_resources)_statement$|^catch_clause$|^switch_/,
});

export function javaConstants(root: Node): ConstantsProgram {
  return [{ is: 'export all' }, ...translator.statements(root)];
}

function importOf(node: Node): Statement[] {
  const [written] = childrenOf(node);
  const [scope, name] = [field(written, 'scope'), field(written, 'name')?.text];
  if (!written || !scope || !name || node.text.includes('*')) return [];
  return [
    {
      is: 'defer',
      name,
      value: hasWord(node, 'static')
        ? make.member(qualified(scope), name, node)
        : qualified(written),
    },
  ];
}

function annotationOf(node: Node, to: Translator): Expression {
  const args = childrenOf(field(node, 'arguments')).map((part) =>
    part.type === 'element_value_pair'
      ? { key: make.asText(field(part, 'key') ?? part), value: to.of(field(part, 'value')) }
      : to.of(part),
  );
  return make.call(to.of(field(node, 'name')), args, node);
}

function annotationsOf(node: Node, to: Translator): Expression[] {
  return childrenOf(childOfType(node, 'modifiers')).map(to.of);
}

function functionOf(node: Node, to: Translator): Expression {
  const written = field(node, 'parameters');
  const parameters = written?.type === 'identifier' ? [written] : childrenOf(written);
  const name = field(node, 'name');
  const code = {
    name: name?.text,
    params: parameters.map((part) => make.asName(field(part, 'name') ?? part)),
    types: parameters.map((part) => field(part, 'type')?.text ?? ''),
    body: make.bodyOf(field(node, 'body'), to),
    decorators: annotationsOf(node, to),
  };
  return make.closure(code, node, name);
}

function classOf(node: Node, to: Translator): Expression {
  const above = [
    ...childrenOf(field(node, 'superclass')),
    ...childrenOf(
      childOfType(childOfType(node, 'super_interfaces', 'extends_interfaces'), 'type_list'),
    ),
  ];
  const name = field(node, 'name') ?? node;
  return {
    is: 'class',
    name: name.text,
    line: lineOf(name),
    lastLine: lastLineOf(node),
    bases: above.map(to.of),
    decorators: annotationsOf(node, to),
    members: childrenOf(field(node, 'body')).flatMap((part) => membersOf(part, to)),
    isAbstract:
      node.type === 'interface_declaration' ||
      hasWord(childOfType(node, 'modifiers'), 'abstract') ||
      undefined,
    isScope: true,
  };
}

function membersOf(node: Node, to: Translator): MemberCode[] {
  const name = field(node, 'name');
  if (name && node.type !== 'enum_constant') {
    const value = TYPES.includes(node.type) ? classOf(node, to) : functionOf(node, to);
    const own = node.type === 'constructor_declaration' ? 'constructor' : name.text;
    return [{ name: own, line: lineOf(name), value, type: field(node, 'type')?.text }];
  }
  return node.childrenForFieldName('declarator').map((part) => {
    const value = field(part, 'value');
    return {
      name: field(part, 'name')?.text ?? '',
      line: lineOf(part),
      value: value && to.of(value),
      type: field(node, 'type')?.text,
      decorators: annotationsOf(node, to),
    };
  });
}
