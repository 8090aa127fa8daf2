import type { Node } from 'oxc-parser';
import { ANY, type Member, type Shape, unionOf } from '../shapes.ts';
import { memberShapes } from './member-shapes.ts';
import type { ShapeContext } from './shape-context.ts';
import { signatureOf } from './signatures.ts';

const KEYWORDS = new Map([
  ['TSStringKeyword', 'string'],
  ['TSNumberKeyword', 'number'],
  ['TSBigIntKeyword', 'bigint'],
  ['TSSymbolKeyword', 'symbol'],
  ['TSNullKeyword', 'null'],
  ['TSUndefinedKeyword', 'undefined'],
  ['TSVoidKeyword', 'void'],
]);

/** The global types that are known here, each with those that take it. */
const SUPERTYPES = new Map([
  ['Array', ['ReadonlyArray', 'Iterable']],
  ['ReadonlyArray', ['Iterable']],
  ['Set', ['ReadonlySet', 'Iterable']],
  ['ReadonlySet', ['Iterable']],
  ['Map', ['ReadonlyMap', 'Iterable']],
  ['ReadonlyMap', ['Iterable']],
  ['Iterable', []],
  ['Promise', ['PromiseLike']],
  ['PromiseLike', []],
  ['Date', []],
  ['RegExp', []],
  ['string', ['Iterable']],
  ['void', ['undefined']],
]);

export function builtIn(name: string, args: Shape[] = [], value?: string): Shape {
  const supertypes = SUPERTYPES.get(name) ?? [];
  return { kind: 'built-in', name, args, supertypes, ...(value !== undefined && { value }) };
}

/** The shape of a type as it is written. */
export function typeShape(node: Node | null | undefined, context: ShapeContext): Shape {
  if (!node) return ANY;
  const inner = (child: Node): Shape => typeShape(child, context);
  const keyword = KEYWORDS.get(node.type);
  if (keyword) return builtIn(keyword);
  switch (node.type) {
    case 'TSAnyKeyword':
      return ANY;
    case 'TSUnknownKeyword':
      return { kind: 'top' };
    case 'TSNeverKeyword':
      return unionOf([]);
    case 'TSBooleanKeyword':
    case 'TSTypePredicate':
      return unionOf([builtIn('boolean', [], 'true'), builtIn('boolean', [], 'false')]);
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
      return inner(node.typeAnnotation);
    case 'TSUnionType':
      return unionOf(node.types.map(inner));
    case 'TSArrayType':
      return builtIn('Array', [inner(node.elementType)]);
    case 'TSTypeLiteral':
      return { kind: 'object', form: 'type', bases: [], ...memberShapes(node.members, context) };
    case 'TSIntersectionType':
      return intersectionOf(node.types.map(inner));
    case 'TSFunctionType':
      return { kind: 'function', signatures: [signatureOf(node, context)] };
    case 'TSTypeReference':
      return referenceShape(node.typeName, node.typeArguments?.params, context);
    case 'TSTupleType':
      if (node.elementTypes.some(isVariableElement)) break;
      return builtIn(`[${node.elementTypes.length}]`, node.elementTypes.map(inner));
    case 'TSNamedTupleMember':
      return inner(node.elementType);
    case 'TSLiteralType':
      if (node.literal.type !== 'Literal') break;
      return builtIn(typeof node.literal.value, [], String(node.literal.value));
    case 'TSTypeOperator':
      if (node.operator !== 'readonly' || node.typeAnnotation.type !== 'TSArrayType') break;
      return builtIn('ReadonlyArray', [inner(node.typeAnnotation.elementType)]);
  }
  return opaqueShape(node, context);
}

function isVariableElement(element: Node): boolean {
  if (element.type === 'TSNamedTupleMember') return element.optional;
  return element.type === 'TSOptionalType' || element.type === 'TSRestType';
}

function opaqueShape(node: Node, context: ShapeContext): Shape {
  // Without what a formatter chooses.
  return { kind: 'opaque', text: context.source(node.start, node.end).replace(/[\s'";,]/g, '') };
}

/** A name with its type arguments, in a type or after `extends`. */
export function referenceShape(
  nameNode: Node,
  typeArguments: readonly Node[] | undefined,
  context: ShapeContext,
): Shape {
  if (nameNode.type === 'CallExpression') return opaqueShape(nameNode, context);
  const name = context.source(nameNode.start, nameNode.end);
  const variable = context.variables.get(name);
  if (variable) return variable;
  const args = (typeArguments ?? []).map((argument) => typeShape(argument, context));
  const isGlobal = SUPERTYPES.has(name) && !context.isDeclared(name);
  return isGlobal ? builtIn(name, args) : { kind: 'named', name, args };
}

/** `A & { b: 1 }` is read as an interface that extends `A`. */
function intersectionOf(parts: readonly Shape[]): Shape {
  const members: Member[] = [];
  const bases: Shape[] = [];
  for (const part of parts) {
    if (part.kind === 'object' && !part.isOpen) members.push(...part.members);
    else bases.push(part);
  }
  return { kind: 'object', form: 'type', members, bases };
}
