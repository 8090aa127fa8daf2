import type { Node } from 'oxc-parser';
import { isFunction, keyName, unwrap } from './syntax.ts';

// What the code around a name says about how it is used.

/** What a name stands for: an export of another module, or with `*` the module itself. */
export type Imported = { specifier: string; name: string };

/**
 * A variable that holds what `require` or `import()` gave, with what each of its names stands for.
 */
export function moduleBindings(
  pattern: Node | undefined,
  specifier: string,
  name = '*',
): [string, Imported][] | undefined {
  if (pattern?.type === 'Identifier') return [[pattern.name, { specifier, name }]];
  if (pattern?.type !== 'ObjectPattern' || name !== '*') return undefined;
  const bindings: [string, Imported][] = [];
  for (const part of pattern.properties) {
    const key = part.type === 'Property' ? keyName(part.key, part.computed) : undefined;
    if (part.type !== 'Property' || key === undefined || part.value.type !== 'Identifier')
      return undefined;
    bindings.push([part.value.name, { specifier, name: key }]);
  }
  return bindings;
}

/** A property name or a label, which looks like an identifier and refers to nothing. */
export function isName(node: Node, parent: Node): boolean {
  if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return false;
  const { key, value, property, right, label, computed } = parent as unknown as Record<
    string,
    unknown
  >;
  if (computed) return false;
  return (
    (node === key && node !== value) ||
    node === property ||
    node === label ||
    (node === right && parent.type === 'TSQualifiedName')
  );
}

/**
 * The name that a declaration introduces. A parameter needs no test here: its own scope hides the
 * outer name.
 */
export function isBinding(node: Node, parent: Node): boolean {
  return (
    ('id' in parent && parent.id === node && !parent.type.includes('Generic')) ||
    ('params' in parent && Array.isArray(parent.params) && (parent.params as Node[]).includes(node))
  );
}

/**
 * The properties that the surrounding code takes from a value, or undefined where it passes the
 * value on.
 */
export function membersTaken(node: Node, parent: Node | undefined): string[] | undefined {
  let member: string | undefined;
  if (parent?.type === 'MemberExpression' && parent.object === node)
    member = keyName(parent.property, parent.computed);
  else if (parent?.type === 'JSXMemberExpression' && parent.object === node)
    member = parent.property.name;
  else if (parent?.type === 'TSQualifiedName' && parent.left === node) member = parent.right.name;
  else if (
    parent?.type === 'VariableDeclarator' &&
    parent.init === node &&
    parent.id.type === 'ObjectPattern'
  ) {
    return moduleBindings(parent.id, '')?.map(([, { name }]) => name);
  }
  return member === undefined ? undefined : [member];
}

/**
 * The pattern that receives a module: `const m = await import(…)`, or `import(…).then((m) => …)`.
 */
export function holderOf(
  call: Node,
  ancestors: readonly Node[],
): { pattern: Node | undefined; scope?: Node } | undefined {
  const parent = ancestors.at(-1);
  const outer = ancestors.at(-2);
  if (parent?.type === 'VariableDeclarator')
    return call.type === 'ImportExpression' ? undefined : { pattern: parent.id };
  if (parent?.type === 'AwaitExpression' && outer?.type === 'VariableDeclarator')
    return { pattern: outer.id };
  if (
    parent?.type !== 'MemberExpression' ||
    keyName(parent.property, parent.computed) !== 'then' ||
    outer?.type !== 'CallExpression'
  )
    return undefined;
  const callback = outer.arguments[0] && unwrap(outer.arguments[0]);
  return callback && 'params' in callback && isFunction(callback)
    ? { pattern: (callback.params as Node[])[0], scope: callback }
    : undefined;
}
