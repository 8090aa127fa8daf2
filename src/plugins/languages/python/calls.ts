import type { Node } from 'web-tree-sitter';
import { type Call, type Calls, passesTextOn, type Value } from '../calls.ts';
import { ancestorsOf, field, lineOf } from '../tree-sitter/grammar.ts';

export function chainOf(node: Node | undefined): string {
  if (node?.type === 'attribute')
    return `${chainOf(field(node, 'object'))}.${field(node, 'attribute')?.text}`;
  if (node?.type === 'subscript') return `${chainOf(field(node, 'value'))}.[]`;
  if (node?.type === 'call') return `${chainOf(field(node, 'function'))}()`;
  return node?.type === 'identifier' ? node.text : '';
}

function namesIn(node: Node): string[] {
  if (['identifier', 'attribute', 'subscript'].includes(node.type)) return [chainOf(node)];
  if (node.type === 'keyword_argument') return node.namedChildren.slice(1).flatMap(namesIn);
  if (node.type !== 'call') {
    const holdsParts = new Set([
      'string',
      'concatenated_string',
      'interpolation',
      'binary_operator',
      'boolean_operator',
      'parenthesized_expression',
      'tuple',
      'await',
    ]);
    return holdsParts.has(node.type) ? node.namedChildren.flatMap(namesIn) : [];
  }
  const callee = chainOf(field(node, 'function'));
  return [
    callee,
    ...(passesTextOn(callee)
      ? (field(node, 'arguments')?.namedChildren ?? []).flatMap(namesIn)
      : []),
  ];
}

function valueAt(node: Node): Value {
  const names = namesIn(node);
  const isText = /string$/.test(node.type);
  return {
    line: lineOf(node),
    text: node.text.slice(0, 200),
    string:
      isText && names.length === 0
        ? node
            .descendantsOfType('string_content')
            .map(({ text }) => text)
            .join('')
        : undefined,
    names,
    isBuilt:
      names.length > 0 && (isText || node.type === 'binary_operator' || names[0] === '.format'),
  };
}

function scopesOf(node: Node): number[] {
  return [...ancestorsOf(node)]
    .filter(({ type }) => type === 'function_definition' || type === 'lambda')
    .map(lineOf);
}

function callAt(node: Node): Call {
  const all = (field(node, 'arguments')?.namedChildren ?? []).filter(
    ({ type }) => type !== 'comment',
  );
  const named = all
    .filter(({ type }) => type === 'keyword_argument')
    .map((item) => [field(item, 'name')?.text, valueAt(field(item, 'value') ?? item)]);
  return {
    callee: chainOf(field(node, 'function')),
    line: lineOf(node),
    args: all.filter(({ type }) => type !== 'keyword_argument').map(valueAt),
    named: Object.fromEntries(named),
    scopes: scopesOf(node),
    isDecorator: node.parent?.type === 'decorator',
  };
}

export function pythonCalls(root: Node): Calls {
  const assignments = root.descendantsOfType('assignment').flatMap((node) => {
    const value = field(node, 'right');
    if (!value) return [];
    return [
      {
        targets: [chainOf(field(node, 'left'))],
        value: valueAt(value),
        call: value.type === 'call' ? callAt(value) : undefined,
        scopes: scopesOf(node),
      },
    ];
  });
  return { calls: root.descendantsOfType('call').map(callAt), assignments };
}
