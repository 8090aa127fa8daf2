import type { Node, Tree } from 'web-tree-sitter';
import { perObject } from '../../../base/collections.ts';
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
import { childOfType } from '../tree-sitter/walk.ts';

const SAME_AS: Record<string, string> = {
  $this: 'this',
  self: 'this',
  static: 'this',
  parent: 'super',
  __DIR__: '__dirname',
};
const INCLUDES = ['require', 'require_once', 'include', 'include_once'];

const nameOf = (node: Node): Expression =>
  make.named(SAME_AS[node.text] ?? node.text.replace(/^\\/, ''), node);

const translator = make.translatorFor({
  expressions: {
    name: nameOf,
    qualified_name: (node) => make.named(withoutAlias(node), node),
    variable_name: nameOf,
    relative_scope: nameOf,
    integer: make.asNumber,
    boolean: make.asTruth,
    null: make.asNull,
    string_content: make.asText,
    escape_sequence: (node) => make.literal(node.text.slice(1), node),
    string: make.asTemplate,
    encapsed_string: make.asTemplate,
    parenthesized_expression: make.asInner,
    variadic_unpacking: make.asSpread,
    array_creation_expression: arrayOf,
    class_constant_access_expression: (node, to) =>
      node.text.endsWith('::class') ? make.asInner(node, to) : accessOf(node, to),
    member_access_expression: accessOf,
    scoped_property_access_expression: accessOf,
    subscript_expression(node, to) {
      const [owner, key] = childrenOf(node);
      return make.member(to.of(owner), to.of(key), node);
    },
    member_call_expression: methodCallOf,
    scoped_call_expression: methodCallOf,
    function_call_expression: (node, to) =>
      make.call(make.asInner(node, to), argumentsOf(node, to), node),
    object_creation_expression: (node, to) =>
      make.call(make.asInner(node, to), argumentsOf(node, to), node),
    attribute: (node, to) => make.call(make.asInner(node, to), argumentsOf(node, to), node),
    ...Object.fromEntries(
      INCLUDES.map((word) => [
        `${word}_expression`,
        (node: Node, to: Translator) =>
          make.call(make.named('include', node), [make.asInner(node, to)], node),
      ]),
    ),
    anonymous_function: functionOf,
    arrow_function: functionOf,
    anonymous_class: classOf,
    binary_expression: make.asBinary,
    conditional_expression: make.asConditional,
    assignment_expression: make.asAssignment,
    augmented_assignment_expression: make.asAssignment,
  },
  statements: {
    php_tag: make.asNothing,
    namespace_definition: (node, to) => to.statements(field(node, 'body')),
    namespace_use_declaration: usesOf,
    class_declaration: definitionOf,
    trait_declaration: definitionOf,
    interface_declaration: definitionOf,
    function_definition: (node, to) => [
      make.declared(field(node, 'name')?.text ?? '', functionOf(node, to)),
    ],
    if_statement: make.asIf,
    else_if_clause: make.asIf,
    foreach_statement(node, to) {
      const [items, target] = childrenOf(node);
      const parts =
        target?.type === 'pair'
          ? childrenOf(target).map(to.of)
          : [make.named('_', node), to.of(target)];
      const entries = make.call(make.named('Object.entries', node), [to.of(items)], node);
      return [
        {
          is: 'each',
          target: make.list(parts, node),
          of: entries,
          body: to.statements(field(node, 'body')),
        },
      ];
    },
    return_statement: make.asReturn,
  },
  sequences: [
    'program',
    'compound_statement',
    'expression_statement',
    'else_clause',
    'try_statement',
  ],
  branches: /^(while|for|switch|case|default)_statement$|^catch_clause$|^switch_block$/,
});

export function phpConstants(root: Node): ConstantsProgram {
  return [{ is: 'export all' }, ...translator.statements(root)];
}

/** A name may start with a namespace that the file has imported. */
function withoutAlias(node: Node): string {
  const [first = '', ...rest] = node.text.split('\\');
  const imported = importsOf(node.tree).get(first);
  return [imported ?? first, ...rest].join('\\').replace(/^\\/, '');
}

const importsOf = perObject(
  (tree: Tree) =>
    new Map(
      tree.rootNode
        .descendantsOfType('namespace_use_declaration')
        .flatMap(usesOf)
        .flatMap((use) =>
          use.is === 'defer' && use.value.is === 'name'
            ? [[use.name, use.value.name] as const]
            : [],
        ),
    ),
);

function usesOf(node: Node): Statement[] {
  const group = field(node, 'body') && childOfType(node, 'namespace_name')?.text;
  return node.descendantsOfType('namespace_use_clause').map((clause) => {
    const written = childrenOf(clause)[0]?.text.replace(/^\\/, '') ?? '';
    const name = field(clause, 'alias')?.text ?? written.replace(/.*\\/, '');
    // The backslash keeps a class of the top namespace from meaning itself.
    return { is: 'defer', name, value: make.named(`${group ?? ''}\\${written}`, clause) };
  });
}

function accessOf(node: Node, to: Translator): Expression {
  return make.member(
    make.asInner(node, to),
    childrenOf(node)[1]?.text.replace('$', '') ?? '',
    node,
  );
}

function methodCallOf(node: Node, to: Translator): Expression {
  return make.call(accessOf(node, to), argumentsOf(node, to), field(node, 'name') ?? node);
}

function argumentsOf(node: Node, to: Translator): (Expression | Property)[] {
  return childrenOf(childOfType(node, 'arguments')).map((part) => {
    const [name, value] = [field(part, 'name'), to.of(childrenOf(part).at(-1))];
    return name ? { key: make.asText(name), value } : value;
  });
}

function arrayOf(node: Node, to: Translator): Expression {
  const elements = childrenOf(node).map((part) => childrenOf(part).map(to.of));
  if (elements.every(({ length }) => length === 1)) return make.list(elements.flat(), node);
  const properties = elements.map(([first = make.literal(null, node), second], at) =>
    second ? { key: first, value: second } : { key: make.literal(at, node), value: first },
  );
  return make.object(properties, node);
}

function attributesOf(node: Node, to: Translator): Expression[] {
  return field(node, 'attributes')?.descendantsOfType('attribute').map(to.of) ?? [];
}

function functionOf(node: Node, to: Translator): Expression {
  const parameters = childrenOf(field(node, 'parameters'));
  const params = parameters.map((part) => {
    const [name, fallback] = [to.of(field(part, 'name')), field(part, 'default_value')];
    return fallback ? make.assignment(name, to.of(fallback)) : name;
  });
  const types = parameters.map((part) => field(part, 'type')?.text ?? '');
  const body = make.bodyOf(field(node, 'body'), to);
  const name = field(node, 'name');
  return make.closure(
    { name: name?.text, params, types, body, decorators: attributesOf(node, to) },
    node,
    name,
  );
}

function definitionOf(node: Node, to: Translator): Statement[] {
  return [make.declared(field(node, 'name')?.text ?? '', classOf(node, to))];
}

function classOf(node: Node, to: Translator): Expression {
  const parts = childrenOf(field(node, 'body'));
  const above = [
    ...childrenOf(node).filter(
      ({ type }) => type === 'base_clause' || type === 'class_interface_clause',
    ),
    ...parts.filter(({ type }) => type === 'use_declaration'),
  ];
  return {
    is: 'class',
    name: field(node, 'name')?.text ?? '',
    line: lineOf(field(node, 'name') ?? node),
    lastLine: lastLineOf(node),
    bases: above.flatMap(childrenOf).map(to.of),
    decorators: attributesOf(node, to),
    members: parts.flatMap((part) => membersOf(part, to)),
    isAbstract:
      node.type !== 'class_declaration' ||
      childOfType(node, 'abstract_modifier') !== undefined ||
      undefined,
  };
}

function membersOf(node: Node, to: Translator): MemberCode[] {
  const name = field(node, 'name');
  if (node.type === 'method_declaration' && name)
    return [
      {
        name: name.text === '__construct' ? 'constructor' : name.text,
        line: lineOf(name),
        value: functionOf(node, to),
      },
    ];
  return childrenOf(node)
    .filter(({ type }) => type === 'const_element' || type === 'property_element')
    .map((element) => {
      const [own, value] = childrenOf(element);
      return {
        name: own?.text.replace('$', '') ?? '',
        line: lineOf(element),
        value: value && to.of(value),
        type: field(node, 'type')?.text,
      };
    });
}
