import type { CallExpression, NewExpression, Node, ObjectExpression } from 'oxc-parser';

export type Call = CallExpression | NewExpression;

const WRAPPERS = new Set([
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'ChainExpression',
]);

/** The expression beneath casts and parentheses. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (WRAPPERS.has(inner.type)) inner = (inner as { expression: Node }).expression;
  return inner;
}

/** `a.b.c` for a chain of plain names, else ''. */
export function dottedName(wrapped: Node): string {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  if (node.type !== 'MemberExpression') return '';
  const object = dottedName(node.object);
  const property = keyName(node.property, node.computed);
  return object && property ? `${object}.${property}` : '';
}

export function stringValue(wrapped: Node | null | undefined): string | undefined {
  const node = wrapped && unwrap(wrapped);
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

export function keyName(key: Node, computed = false): string | undefined {
  return key.type === 'Identifier' && !computed ? key.name : stringValue(key);
}

/** The strings of a string or of an array. */
export function stringValues(node: Node | null | undefined): string[] {
  const items = node?.type === 'ArrayExpression' ? node.elements : [node];
  return items.map(stringValue).filter((value) => value !== undefined);
}

export function propertyValue(object: Node | undefined, name: string): Node | undefined {
  if (object?.type !== 'ObjectExpression') return undefined;
  for (const property of object.properties) {
    if (property.type === 'Property' && keyName(property.key, property.computed) === name)
      return property.value;
  }
  return undefined;
}

export function propertyNames(object: ObjectExpression): { name: string; node: Node }[] {
  return object.properties.flatMap((node) => {
    const name = node.type === 'Property' ? keyName(node.key, node.computed) : undefined;
    return name === undefined ? [] : [{ name, node }];
  });
}

export function isFunction(node: Node): boolean {
  const { type } = node;
  return (
    type === 'FunctionDeclaration' ||
    type === 'FunctionExpression' ||
    type === 'ArrowFunctionExpression'
  );
}

/** The names that a parameter or the left side of a declaration binds. */
export function boundNames(pattern: Node | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) =>
        boundNames(part.type === 'Property' ? part.value : part),
      );
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'TSParameterProperty':
      return boundNames(pattern.parameter);
    default:
      return [];
  }
}
