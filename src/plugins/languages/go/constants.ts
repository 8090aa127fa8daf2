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

/**
 * Since Go 1.26 `new` takes a value too. The grammar knows only types, so it is shown this name.
 */
export const NEW_OF_A_VALUE = 'neW';
const BASIC_TYPE = /^(string|bool|byte|rune|error|any|(u?int|float|complex)\w*)$/;
const unquoted = (node: Node): Expression => make.literal(node.text.slice(1, -1), node);

const translator = make.translatorFor({
  expressions: {
    identifier: make.asName,
    type_identifier: make.asName,
    int_literal: make.asNumber,
    true: make.asTruth,
    false: make.asTruth,
    nil: make.asNull,
    interpreted_string_literal: unquoted,
    raw_string_literal: unquoted,
    expression_list: (node, to) =>
      childrenOf(node).length === 1 ? make.asInner(node, to) : make.asList(node, to),
    parenthesized_expression: make.asInner,
    type_assertion_expression: make.asInner,
    pointer_type: make.asInner,
    generic_type: make.asInner,
    variadic_argument: make.asSpread,
    unary_expression: (node, to) =>
      node.text.startsWith('!')
        ? make.operation('!', [make.asInner(node, to)], node)
        : make.asInner(node, to),
    binary_expression: make.asBinary,
    selector_expression: (node, to) =>
      make.member(to.of(field(node, 'operand')), field(node, 'field')?.text ?? '', node),
    qualified_type: (node) =>
      make.member(
        make.named(field(node, 'package')?.text ?? '', node),
        field(node, 'name')?.text ?? '',
        node,
      ),
    index_expression: (node, to) =>
      make.member(to.of(field(node, 'operand')), to.of(field(node, 'index')), node),
    call_expression(node, to) {
      const callee = field(node, 'function');
      const args = childrenOf(field(node, 'arguments')).map(to.of);
      if (callee?.text === NEW_OF_A_VALUE && args[0]) return args[0];
      if (callee?.text === 'new' && args[0]) return make.call(args[0], [], node);
      return make.call(to.of(callee), args, field(callee, 'field') ?? node);
    },
    composite_literal: (node, to) =>
      compositeOf(field(node, 'type'), field(node, 'body') ?? node, to),
    func_literal: functionOf,
    struct_type: (node, to) => structOf('', node, to),
  },
  statements: {
    package_clause: make.asNothing,
    import_declaration: (node) => node.descendantsOfType('import_spec').map(importOf),
    function_declaration: (node, to) => [
      make.declared(field(node, 'name')?.text ?? '', functionOf(node, to)),
    ],
    method_declaration: (node, to) => [
      make.declared(`${receiverOf(node)}.${field(node, 'name')?.text}`, functionOf(node, to)),
    ],
    type_spec: typeOf,
    type_alias: typeOf,
    const_spec: valuesOf,
    var_spec: valuesOf,
    short_var_declaration: (node, to) => [
      { is: 'declare', target: to.of(field(node, 'left')), value: to.of(field(node, 'right')) },
    ],
    assignment_statement: (node, to) => [{ is: 'evaluate', value: make.asAssignment(node, to) }],
    block: make.asBlock,
    if_statement: (node, to) => [{ is: 'block', body: make.asIf(node, to) }],
    for_statement: loopOf,
    return_statement: make.asReturn,
    continue_statement: make.asSkip,
  },
  sequences: [
    ...['source_file', 'statement_list', 'expression_statement', 'go_statement', 'defer_statement'],
    ...[
      'type_declaration',
      'const_declaration',
      'var_declaration',
      'var_spec_list',
      'labeled_statement',
    ],
  ],
  branches: /(switch|select)_statement$|_case$/,
});

export function goConstants(root: Node): ConstantsProgram {
  return [{ is: 'export all' }, ...translator.statements(root)];
}

function importOf(node: Node): Statement {
  const specifier = field(node, 'path')?.text.slice(1, -1) ?? '';
  const usual = specifier.replace(/[/.]v\d+$/, '').replace(/.*\/(go-)?/, '');
  const local = field(node, 'name')?.text ?? usual;
  return {
    is: 'import',
    specifier,
    names: [[local === '.' ? '*' : local, '*']],
    line: lineOf(node),
    span: [node.startIndex, node.endIndex],
  };
}

function receiverOf(node: Node): string | undefined {
  return field(node, 'receiver')?.descendantsOfType('type_identifier')[0]?.text;
}

function functionOf(node: Node, to: Translator): Expression {
  const parameters = childrenOf(field(node, 'parameters')).flatMap((part) => {
    const names = part.childrenForFieldName('name').map(make.asName);
    return (names.length > 0 ? names : [make.named('_', part)]).map((name) => ({
      target: part.type.startsWith('variadic')
        ? ({ is: 'spread', of: name, line: name.line } as const)
        : name,
      type: field(part, 'type')?.text ?? '',
    }));
  });
  const self = field(childrenOf(field(node, 'receiver'))[0], 'name');
  const receiver = receiverOf(node);
  const name = field(node, 'name')?.text;
  return make.closure(
    {
      name: receiver ? `${receiver}.${name}` : name,
      receiver,
      params: parameters.map(({ target }) => target),
      types: parameters.map(({ type }) => type),
      body: [
        ...(self ? [make.declared(self.text, make.named('this', self))] : []),
        ...to.statements(field(node, 'body')),
      ],
    },
    node,
  );
}

function typeOf(node: Node, to: Translator): Statement[] {
  const name = field(node, 'name')?.text ?? '';
  const type = field(node, 'type');
  if (type?.type === 'struct_type') return [make.declared(name, structOf(name, type, to))];
  // A conversion to any other type keeps the value.
  const value = make.named('value', node);
  const conversion = make.closure({ params: [value], body: [{ is: 'return', value }] }, node);
  return type?.type === 'interface_type'
    ? []
    : [make.declared(name, node.type === 'type_alias' ? to.of(type) : conversion)];
}

function structOf(name: string, node: Node, to: Translator): Expression {
  const fields = childrenOf(childrenOf(node)[0]);
  const members = fields.flatMap((part): MemberCode[] => {
    const tag = field(part, 'tag');
    return part.childrenForFieldName('name').map(({ text }) => ({
      name: text,
      line: lineOf(part),
      type: field(part, 'type')?.text,
      decorators: tag && [to.of(tag)],
    }));
  });
  const bases = fields
    .filter((part) => !field(part, 'name'))
    .map((part) => to.of(field(part, 'type')));
  return {
    is: 'class',
    name,
    line: lineOf(node),
    lastLine: lastLineOf(node),
    bases,
    decorators: [],
    members,
  };
}

/** The names of a package may use one another in any order. */
function valuesOf(node: Node, to: Translator): Statement[] {
  const values = childrenOf(field(node, 'value'));
  const type = field(node, 'type');
  const isOfPackage =
    node.startPosition.column <= 'const '.length && node.parent?.parent?.type !== 'statement_list';
  return node.childrenForFieldName('name').flatMap(({ text: name, isNamed }, at): Statement[] => {
    if (!isNamed) return [];
    const written = values[at] ?? values[0];
    const isStruct =
      type?.type === 'struct_type' ||
      (type?.type === 'type_identifier' && !BASIC_TYPE.test(type.text));
    const zero = isStruct
      ? make.call(to.of(type), [], node)
      : type?.type === 'slice_type'
        ? make.list([], node)
        : make.literal(undefined, node);
    if (written && isOfPackage) return [{ is: 'defer', name, value: to.of(written) }];
    return [make.declared(name, written ? to.of(written) : zero)];
  });
}

/** The type of an element may be left out. */
function compositeOf(type: Node | undefined, body: Node, to: Translator): Expression {
  const inner = field(type, 'element') ?? field(type, 'value');
  const elementOf = (element: Node | undefined): Expression => {
    const [value] = childrenOf(element);
    return value?.type === 'literal_value' ? compositeOf(inner, value, to) : to.of(value);
  };
  const parts = childrenOf(body).map((part): Expression | Property => {
    if (part.type !== 'keyed_element') return elementOf(part);
    const [key = part, value] = childrenOf(part);
    return {
      key: type?.type === 'map_type' ? elementOf(key) : make.asText(key),
      value: elementOf(value),
    };
  });
  if (!inner) return make.call(to.of(type), parts, body);
  return type?.type === 'map_type'
    ? make.object(
        parts.filter((part): part is Property => !('is' in part)),
        body,
      )
    : make.list(
        parts.map((part) => ('is' in part ? part : part.value)),
        body,
      );
}

function loopOf(node: Node, to: Translator): Statement[] {
  const range = childrenOf(node).find(({ type }) => type === 'range_clause');
  const body = to.statements(field(node, 'body'));
  const opaque: Expression = { is: 'opaque', line: lineOf(node) };
  if (!range) return [{ is: 'each', target: opaque, of: opaque, body }];
  const target = make.list(childrenOf(field(range, 'left')).map(to.of), range);
  const entries = make.call(
    make.named('Object.entries', range),
    [to.of(field(range, 'right'))],
    range,
  );
  return [{ is: 'each', target, of: entries, body }];
}
