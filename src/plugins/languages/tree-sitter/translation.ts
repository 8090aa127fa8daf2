// What the languages share in translating a syntax tree for the evaluator of constants.

import type { Node } from 'web-tree-sitter';
import type { Expression, FunctionCode, Property, Statement } from '../constants.ts';
import { field, lastLineOf, lineOf } from './grammar.ts';

type Part = Node | null | undefined;

export interface Translator {
  of(node: Part): Expression;
  statements(node: Part): Statement[];
}

/** By node type. */
export interface TranslationRules {
  expressions: Record<string, (node: Node, to: Translator) => Expression>;
  statements: Record<string, (node: Node, to: Translator) => Statement[]>;
  /** The nodes whose children run one after the other. */
  sequences: string[];
  /** The nodes whose children may or may not run, such as the cases of a switch. */
  branches: RegExp;
}

export function translatorFor({
  expressions,
  statements,
  sequences,
  branches,
}: TranslationRules): Translator {
  const to: Translator = {
    of(node) {
      if (!node) return { is: 'literal', line: 0 };
      return (
        expressions[node.type]?.(node, to) ?? operation('?', childrenOf(node).map(to.of), node)
      );
    },
    statements(node) {
      if (!node || node.type.includes('comment')) return [];
      const own = statements[node.type];
      if (own) return own(node, to);
      if (sequences.includes(node.type)) return childrenOf(node).flatMap(to.statements);
      if (branches.test(node.type)) return [perhaps(childrenOf(node).flatMap(to.statements), node)];
      return [{ is: 'evaluate', value: to.of(node) }];
    },
  };
  return to;
}

export function childrenOf(node: Part): Node[] {
  return node?.namedChildren.filter(({ type }) => !type.includes('comment')) ?? [];
}

export function literal(
  value: string | number | boolean | null | undefined,
  node: Node,
): Expression {
  return { is: 'literal', ...(value !== undefined && { value }), line: lineOf(node) };
}

export function named(name: string, node: Node): Expression {
  return { is: 'name', name, line: lineOf(node) };
}

export function member(of: Expression, key: string | Expression, node: Node): Expression {
  return {
    is: 'member',
    of,
    key: typeof key === 'string' ? literal(key, node) : key,
    line: lineOf(node),
  };
}

export function list(items: Expression[], node: Node): Expression {
  return { is: 'list', items, line: lineOf(node) };
}

export function object(properties: Property[], node: Node): Expression {
  return { is: 'object', properties, line: lineOf(node) };
}

export function template(parts: Expression[], node: Node): Expression {
  const [only, other] = parts;
  if (other || (only && only.is !== 'literal'))
    return { is: 'template', parts, line: lineOf(node) };
  return only ?? literal('', node);
}

export function operation(operator: string, operands: Expression[], node: Node): Expression {
  return { is: 'operation', operator, operands, line: lineOf(node) };
}

export function assignment(target: Expression, value: Expression): Expression {
  return { is: 'assignment', target, value, line: target.line };
}

/** `node` is the name that is called, so that each call of a chain has its own line. */
export function call(callee: Expression, args: (Expression | Property)[], node: Node): Expression {
  const line = lineOf(node);
  const properties = args.filter((arg): arg is Property => !('is' in arg));
  const positional = args.filter((arg): arg is Expression => 'is' in arg);
  const byName: Expression[] =
    properties.length > 0 ? [{ is: 'object', properties, isNamed: true, line }] : [];
  return { is: 'call', callee, args: [...positional, ...byName], line };
}

/** `start` is its name, below any annotations. */
export function closure(
  code: Omit<FunctionCode, 'lastLine'>,
  node: Node,
  start: Part = node,
): Expression {
  return { is: 'function', ...code, line: lineOf(start ?? node), lastLine: lastLineOf(node) };
}

export function declared(name: string, value: Expression): Statement {
  return { is: 'declare', target: { is: 'name', name, line: value.line }, value };
}

export function perhaps(yes: Statement[], node: Node): Statement {
  return { is: 'if', test: { is: 'opaque', line: lineOf(node) }, yes, no: [] };
}

/** The evaluator spells its operators as JavaScript does. */
const OPERATORS: Record<string, string> = {
  and: '&&',
  or: '||',
  is: '===',
  'is not': '!==',
  '.': '+',
  '.=': '+=',
};

// The rules that most grammars can take as they are.

export const asName = (node: Node): Expression => named(node.text, node);
export const asText = (node: Node): Expression => literal(node.text, node);
export const asNumber = (node: Node): Expression => literal(Number(node.text) || 0, node);
export const asTruth = (node: Node): Expression =>
  literal(node.text.toLowerCase() === 'true', node);
export const asNull = (node: Node): Expression => literal(null, node);
export const asInner = (node: Node, to: Translator): Expression => to.of(childrenOf(node)[0]);
export const asList = (node: Node, to: Translator): Expression =>
  list(childrenOf(node).map(to.of), node);
export const asTemplate = (node: Node, to: Translator): Expression =>
  template(childrenOf(node).map(to.of), node);

export function asSpread(node: Node, to: Translator): Expression {
  return { is: 'spread', of: asInner(node, to), line: lineOf(node) };
}

export function asBinary(node: Node, to: Translator): Expression {
  const written = node.child(1)?.text ?? '';
  const parts = childrenOf(node);
  return operation(OPERATORS[written] ?? written, [to.of(parts[0]), to.of(parts.at(-1))], node);
}

/** Also `+=` and its like. */
export function asAssignment(node: Node, to: Translator): Expression {
  const [target, value] = [to.of(field(node, 'left')), to.of(field(node, 'right'))];
  const written = field(node, 'operator')?.text ?? '=';
  const operator = OPERATORS[written] ?? (written === '+=' ? written : written.slice(0, -1));
  return assignment(target, operator === '' ? value : operation(operator, [target, value], node));
}

export function asConditional(node: Node, to: Translator): Expression {
  const [test, yes, no] = [
    field(node, 'condition'),
    field(node, 'consequence') ?? field(node, 'body'),
    field(node, 'alternative'),
  ];
  return {
    is: 'conditional',
    test: to.of(test),
    yes: to.of(yes ?? test),
    no: to.of(no),
    line: lineOf(node),
  };
}

export function asIf(node: Node, to: Translator): Statement[] {
  const yes = to.statements(field(node, 'consequence') ?? field(node, 'body'));
  const no = node.childrenForFieldName('alternative').flatMap(to.statements);
  return [
    ...to.statements(field(node, 'initializer')),
    { is: 'if', test: to.of(field(node, 'condition')), yes, no },
  ];
}

export function asReturn(node: Node, to: Translator): Statement[] {
  return [{ is: 'return', value: asInner(node, to) }];
}

export const asSkip = (): Statement[] => [{ is: 'skip' }];
export const asNothing = (): Statement[] => [];

export function asBlock(node: Node, to: Translator): Statement[] {
  return [{ is: 'block', body: childrenOf(node).flatMap(to.statements) }];
}

/** The body of a function, which may be a bare expression. */
export function bodyOf(node: Part, to: Translator): Statement[] {
  if (!node) return [];
  return /block$|_body$|compound_statement/.test(node.type)
    ? to.statements(node)
    : [{ is: 'return', value: to.of(node) }];
}
