import type {
  ArrowFunctionExpression,
  Function as FunctionNode,
  Node,
  TSFunctionType,
  TSMethodSignature,
} from 'oxc-parser';
import { ANY, onOneLine, type Parameter, type Shape, type Signature } from '../shapes.ts';
import { eachChild } from './children.ts';
import { contextInside, type ShapeContext } from './shape-context.ts';
import { isFunction, unwrap } from './syntax.ts';

export type FunctionLike =
  FunctionNode | ArrowFunctionExpression | TSMethodSignature | TSFunctionType;

export function asFunction(value: Node | null | undefined): FunctionLike | undefined {
  const node = value && unwrap(value);
  switch (node?.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'TSDeclareFunction':
    case 'TSEmptyBodyFunctionExpression':
    case 'TSMethodSignature':
      return node;
    default:
      return undefined;
  }
}

function bodyOf(node: FunctionLike): Node | undefined {
  return 'body' in node ? (node.body ?? undefined) : undefined;
}

/** Where there are overloads, users do not see the signature of the implementation. */
export function visibleOverloads(all: readonly FunctionLike[]): FunctionLike[] {
  const declared = all.filter((node) => !bodyOf(node));
  return declared.length > 0 ? declared : all.slice(-1);
}

export function signatureOf(node: FunctionLike, outside: ShapeContext): Signature {
  const context = contextInside(node, outside);
  const parameters = node.params
    .map((parameter) => parameterOf(parameter, context))
    .filter(({ name }) => name !== 'this');
  // A default before a required parameter cannot be left out.
  const lastRequired = parameters.findLastIndex(({ isOptional }) => !isOptional);
  for (const parameter of parameters.slice(0, lastRequired + 1)) parameter.isOptional = false;
  const result = context.typeShape(node.returnType, context);
  return {
    parameters,
    result,
    timing: timingOf(node, result, parameters),
    gives: givenBy(node),
    ...(!context.isTyped && { ignoresSurplus: true }),
  };
}

export function parameterOf(node: Node, context: ShapeContext): Parameter {
  if (node.type === 'TSParameterProperty') return parameterOf(node.parameter, context);
  if (node.type === 'AssignmentPattern')
    return { ...parameterOf(node.left, context), isOptional: true };
  const shape = context.typeShape('typeAnnotation' in node ? node.typeAnnotation : null, context);
  if (node.type === 'RestElement') {
    const isList = shape.kind === 'built-in' && shape.name.endsWith('Array');
    const each = (isList && shape.args[0]) || ANY;
    return { name: '', shape: each, passedBy: 'position', isOptional: true, isRest: true };
  }
  return {
    name: node.type === 'Identifier' ? node.name : '',
    shape,
    passedBy: 'position',
    isOptional: 'optional' in node && node.optional === true,
  };
}

function timingOf(node: FunctionLike, result: Shape, parameters: Parameter[]): Signature['timing'] {
  if ('async' in node && node.async) return 'async';
  if (result.kind === 'built-in') return result.name.startsWith('Promise') ? 'async' : 'sync';
  const body = bodyOf(node);
  if (result.kind !== 'any' || node.returnType || !body) return undefined;
  const isPlain = (value: Node): boolean => {
    if (value.type === 'Identifier') return parameters.some(({ name }) => name === value.name);
    return PLAIN_VALUES.has(unwrap(value).type);
  };
  return returnedValues(body).every(isPlain) ? 'sync' : undefined;
}

function givenBy(node: FunctionLike): Signature['gives'] {
  if (isGenerator(node)) return 'generator';
  const body = bodyOf(node);
  return body && returnedValues(body).length === 0 ? 'nothing' : undefined;
}

function isGenerator(node: FunctionLike): boolean {
  return 'generator' in node && node.generator;
}

/** The expressions that are never a promise. */
const PLAIN_VALUES = new Set([
  'Literal',
  'TemplateLiteral',
  'BinaryExpression',
  'UnaryExpression',
  'ObjectExpression',
  'ArrayExpression',
  'JSXElement',
]);

function returnedValues(body: Node): Node[] {
  if (body.type !== 'BlockStatement') return [body];
  const values: Node[] = [];
  const visit = (node: Node): void => {
    if (node.type === 'ReturnStatement' && node.argument) values.push(node.argument);
    else if (!isFunction(node) && !node.type.endsWith('Expression')) eachChild(node, visit);
  };
  visit(body);
  return values;
}

/** `async name(a: A): B`, however the function is declared. */
export function signatureText(name: string, node: FunctionLike, context: ShapeContext): string {
  const sourceOf = (part: Node | null | undefined): string =>
    part ? context.source(part.start, part.end) : '';
  const prefix = 'async' in node && node.async ? 'async ' : '';
  const star = isGenerator(node) ? '*' : '';
  const generics = sourceOf(node.typeParameters);
  const parameters = node.params.map(sourceOf).join(', ');
  return onOneLine(`${prefix}${star}${name}${generics}(${parameters})${sourceOf(node.returnType)}`);
}

export function functionShape(
  name: string,
  all: readonly FunctionLike[],
  context: ShapeContext,
): { shape: Shape; text: string } {
  const visible = visibleOverloads(all);
  return {
    shape: { kind: 'function', signatures: visible.map((node) => signatureOf(node, context)) },
    text: onOneLine(visible.map((node) => signatureText(name, node, context)).join('; ')),
  };
}
