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

const DEFINITIONS = ['class', 'module'];
const IS_VALUE = /^[A-Z][A-Z\d_]+$/;

const translator = make.translatorFor({
  expressions: {
    identifier: make.asName,
    constant: make.asName,
    self: (node) => make.named('this', node),
    scope_resolution(node, to) {
      const [scope, name] = [field(node, 'scope'), field(node, 'name')?.text ?? ''];
      return scope && IS_VALUE.test(name)
        ? make.member(to.of(scope), name, node)
        : make.named(node.text.replace(/^::/, ''), node);
    },
    integer: make.asNumber,
    true: make.asTruth,
    false: make.asTruth,
    nil: make.asNull,
    string_content: make.asText,
    hash_key_symbol: make.asText,
    simple_symbol: (node) => make.literal(node.text.slice(1), node),
    ...Object.fromEntries(
      ['string', 'bare_string', 'bare_symbol', 'delimited_symbol', 'chained_string'].map((type) => [
        type,
        make.asTemplate,
      ]),
    ),
    interpolation: make.asInner,
    parenthesized_statements: make.asInner,
    array: make.asList,
    string_array: make.asList,
    symbol_array: make.asList,
    splat_argument: make.asSpread,
    hash: (node, to) =>
      make.object(
        childrenOf(node).map((part) => propertyOf(part, to)),
        node,
      ),
    element_reference(node, to) {
      const [owner, key] = childrenOf(node);
      return make.member(to.of(owner), to.of(key), node);
    },
    call: callOf,
    block: functionOf,
    do_block: functionOf,
    lambda: make.asInner,
    binary: make.asBinary,
    conditional: make.asConditional,
    assignment: make.asAssignment,
    operator_assignment: make.asAssignment,
  },
  statements: {
    class: (node, to) => definitionsOf(node, '', to),
    module: (node, to) => definitionsOf(node, '', to),
    method: (node, to) => [make.declared(field(node, 'name')?.text ?? '', functionOf(node, to))],
    if: make.asIf,
    elsif: make.asIf,
    if_modifier: make.asIf,
    return: make.asReturn,
    next: make.asSkip,
  },
  sequences: ['program', 'body_statement', 'block_body', 'then', 'else', 'begin'],
  branches: /^(unless|while|until|case|when|rescue|ensure)(_modifier)?$/,
});

export function rubyConstants(root: Node): ConstantsProgram {
  return [{ is: 'export all' }, ...translator.statements(root)];
}

function propertyOf(node: Node, to: Translator): Property {
  if (node.type !== 'pair') return { value: make.asInner(node, to) };
  const [key = node, value] = [field(node, 'key'), field(node, 'value')];
  return { key: to.of(key), value: value ? to.of(value) : make.asName(key) };
}

/** A block is the last of the plain arguments. */
function callOf(node: Node, to: Translator): Expression {
  const [receiver, method = node, block] = [
    field(node, 'receiver'),
    field(node, 'method'),
    field(node, 'block'),
  ];
  const args = childrenOf(field(node, 'arguments')).map((part) =>
    part.type === 'pair' || part.type === 'hash_splat_argument'
      ? propertyOf(part, to)
      : to.of(part),
  );
  const callee = receiver ? make.member(to.of(receiver), method.text, method) : make.asName(method);
  return make.call(callee, [...args, ...(block ? [to.of(block)] : [])], method);
}

function functionOf(node: Node, to: Translator): Expression {
  const params = childrenOf(field(node, 'parameters')).map((part) => {
    const name = make.asName(field(part, 'name') ?? part);
    const fallback = field(part, 'value');
    return fallback ? make.assignment(name, to.of(fallback)) : name;
  });
  const body = to.statements(field(node, 'body'));
  const last = body.at(-1);
  if (last?.is === 'evaluate') body.splice(-1, 1, { is: 'return', value: last.value });
  return make.closure({ name: field(node, 'name')?.text, params, body }, node);
}

/** Those inside it are declared beside it, each under the last part of its name. */
function definitionsOf(node: Node, outer: string, to: Translator): Statement[] {
  const name = `${outer}${field(node, 'name')?.text.replace(/^::/, '')}`;
  const parts = childrenOf(field(node, 'body'));
  const inner = parts
    .filter(({ type }) => DEFINITIONS.includes(type))
    .flatMap((part) => definitionsOf(part, `${name}::`, to));
  const calls = parts.filter(({ type }) => type === 'call');
  const included = calls
    .filter((call) => field(call, 'method')?.text === 'include')
    .flatMap((call) => childrenOf(field(call, 'arguments')));
  const hiddenFrom = parts.find(({ text }) => text === 'private')?.startIndex ?? Infinity;
  const code: Expression = {
    is: 'class',
    name,
    line: lineOf(node),
    lastLine: lastLineOf(node),
    bases: [...childrenOf(field(node, 'superclass')), ...included].map(to.of),
    decorators: [...calls, ...parts.filter(({ type }) => type === 'identifier')].map(to.of),
    members: parts.flatMap((part) => memberOf(part, part.startIndex > hiddenFrom, to)),
    isAbstract: node.type === 'module' || undefined,
  };
  return [make.declared(name.replace(/.*::/, ''), code), ...inner];
}

/** `self.table_name = …` is a member too. */
function memberOf(node: Node, isPrivate: boolean, to: Translator): MemberCode[] {
  const line = lineOf(node);
  if (node.type === 'method' || node.type === 'singleton_method')
    return [
      { name: field(node, 'name')?.text ?? '', line, value: functionOf(node, to), isPrivate },
    ];
  if (node.type !== 'assignment') return [];
  return [
    {
      name: field(node, 'left')?.text.replace('self.', '') ?? '',
      line,
      value: to.of(field(node, 'right')),
    },
  ];
}
