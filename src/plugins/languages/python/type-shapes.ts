import type { Node } from 'web-tree-sitter';
import { ANY, type Shape, unionOf } from '../shapes.ts';
import { field } from '../tree-sitter/grammar.ts';

const COLLECTION = ['collection', 'iterable'];

/** The types that are known here, each with those that take it. `List` and `list` are one. */
const SUPERTYPES = new Map([
  ['none', []],
  ['bool', ['int', 'float']],
  ['int', ['float']],
  ['float', []],
  ['str', ['sequence', ...COLLECTION]],
  ['bytes', ['sequence', ...COLLECTION]],
  ['list', ['sequence', ...COLLECTION]],
  ['tuple', ['sequence', ...COLLECTION]],
  ['set', COLLECTION],
  ['dict', ['mapping', ...COLLECTION]],
  ['mapping', COLLECTION],
  ['sequence', COLLECTION],
  ['collection', ['iterable']],
  ['iterator', ['iterable']],
  ['iterable', []],
]);

const LITERAL_TYPES = new Map([
  ['none', 'none'],
  ['true', 'bool'],
  ['false', 'bool'],
  ['integer', 'int'],
  ['float', 'float'],
  ['list', 'list'],
  ['tuple', 'tuple'],
  ['set', 'set'],
  ['dictionary', 'dict'],
]);

/** They say something about a type, which is their first argument. */
const QUALIFIERS = new Set([
  'Annotated',
  'Final',
  'ClassVar',
  'Required',
  'NotRequired',
  'InitVar',
]);

function builtIn(name: string, args: Shape[] = [], value?: string): Shape {
  const supertypes = SUPERTYPES.get(name) ?? [];
  return { kind: 'built-in', name, args, supertypes, ...(value !== undefined && { value }) };
}

export function lastName(dotted: string): string {
  return dotted.slice(dotted.lastIndexOf('.') + 1);
}

export function withoutComments(nodes: readonly Node[] | undefined): Node[] {
  return (nodes ?? []).filter(({ type }) => type !== 'comment');
}

function contentOf(string: Node): string {
  return string.namedChildren
    .slice(1, -1)
    .map(({ text }) => text)
    .join('');
}

/** What is known of an expression's value, which is something only for a literal. */
export function valueShape(node: Node | undefined): Shape {
  if (node?.type === 'string') {
    const prefix = node.firstChild?.text.toLowerCase() ?? '';
    return builtIn(prefix.includes('b') ? 'bytes' : 'str', [], contentOf(node));
  }
  const name = node && LITERAL_TYPES.get(node.type);
  if (!name) return ANY;
  return builtIn(name, [], name === 'int' || name === 'bool' ? node.text : undefined);
}

/** The shape of an annotation. */
export function typeShape(node: Node | undefined): Shape {
  if (!node) return ANY;
  const children = withoutComments(node.namedChildren);
  switch (node.type) {
    case 'type':
    case 'parenthesized_expression':
      return typeShape(children[0]);
    case 'none':
      return builtIn('none');
    case 'identifier':
    case 'attribute':
    case 'member_type':
      return referenceShape(node.text, []);
    case 'string':
      return quotedShape(contentOf(node));
    case 'union_type':
      return unionOf(children.map(typeShape));
    case 'binary_operator':
      return field(node, 'operator')?.text === '|' ? unionOf(children.map(typeShape)) : ANY;
    case 'subscript':
      return referenceShape(children[0]?.text ?? '', children.slice(1));
    case 'generic_type':
      return referenceShape(children[0]?.text ?? '', withoutComments(children[1]?.namedChildren));
    default:
      return { kind: 'opaque', text: node.text.replace(/[\s'"]/g, '') };
  }
}

/** A forward reference. Only names and their unions are read, since the text has no tree. */
function quotedShape(text: string): Shape {
  if (text.includes('[')) return ANY;
  return unionOf(text.split('|').map((name) => referenceShape(name.trim(), [])));
}

function referenceShape(name: string, args: readonly Node[]): Shape {
  const last = lastName(name);
  if (last === 'Any') return ANY;
  if (last === 'object') return { kind: 'top' };
  if (last === 'Union') return unionOf(args.map(typeShape));
  if (last === 'Optional') return unionOf([typeShape(args[0]), builtIn('none')]);
  if (QUALIFIERS.has(last)) return typeShape(args[0]);
  if (last === 'Literal') {
    const values = args.map((arg) => (arg.type === 'type' ? (arg.firstNamedChild ?? arg) : arg));
    return unionOf(values.map(valueShape));
  }
  const known = last.toLowerCase();
  if (SUPERTYPES.has(known)) return builtIn(known, args.map(typeShape));
  return { kind: 'named', name, args: args.map(typeShape) };
}
