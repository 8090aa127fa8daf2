import type { Node } from 'oxc-parser';
import type { Use } from '../symbols.ts';
import { callReader, type Found, readImportExpression } from './call-imports.ts';
import { eachChild } from './children.ts';
import { scopeDeclaring } from './scopes.ts';
import { dottedName, isFunction, keyName, stringValue, unwrap } from './syntax.ts';
import { commonJsOwner } from './top-level.ts';
import { isErased, keysByPosition, metadataNames } from './type-positions.ts';

/** What a name stands for: an export of another module, or with `*` the module itself. */
export type Imported = { specifier: string; name: string };

export interface ModuleScope {
  program: Node;
  /** The module's own top-level declarations. */
  declared: ReadonlySet<string>;
  imported: ReadonlyMap<string, Imported>;
  lineAt: (offset: number) => number;
}

/** A variable that holds what `require` or `import()` gave, with what each of its names stands for. */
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
    if (part.type !== 'Property' || key === undefined || part.value.type !== 'Identifier') return undefined;
    bindings.push([part.value.name, { specifier, name: key }]);
  }
  return bindings;
}

/** The names of the module and of other modules that one piece of code refers to, in the order of the text. */
export function referencesIn(root: Node, { program, declared, imported, lineAt }: ModuleScope): Use[] {
  const uses: Use[] = [];
  const ancestors: Node[] = [program];
  const scoped = new Map<Node | undefined, Map<string, Imported>>();
  const scopedNames = new Set<string>();
  let bodyDepth = 0;
  let asType = false;

  const record = (at: Node, target: Pick<Use, 'name' | 'specifier' | 'member'>): void => {
    uses.push({ ...target, line: lineAt(at.start), ...(asType && { asType }), ...(bodyDepth > 0 && { inBody: true }) });
  };

  const refer = (node: Node, name: string, members = membersTaken(node, ancestors.at(-1))): void => {
    if (!declared.has(name) && !imported.has(name) && !scopedNames.has(name)) return;
    const scope = asType ? undefined : scopeDeclaring(name, ancestors);
    const isTopLevel = scope === undefined || scope === program;
    const origin = isTopLevel ? imported.get(name) : scoped.get(scope)?.get(name);
    if (!origin) {
      if (isTopLevel && declared.has(name)) record(node, { name });
      return;
    }
    for (const member of members ?? [undefined]) {
      record(
        node,
        member === undefined ? origin : origin.name === '*' ? { ...origin, name: member } : { ...origin, member },
      );
    }
  };

  const bind = (scope: Node | undefined, bindings: [string, Imported][]): void => {
    scoped.set(scope, new Map([...(scoped.get(scope) ?? []), ...bindings]));
    for (const [name] of bindings) scopedNames.add(name);
  };

  const addImports = (call: Node, found: Found[]): void => {
    for (const item of found) {
      if (item === 'computed') continue;
      const holder =
        found.length === 1 && item.names.join() === '*' && !item.glob ? holderOf(call, ancestors) : undefined;
      const bindings = moduleBindings(holder?.pattern, item.specifier);
      const scope = holder?.scope ?? (bindings?.[0] && scopeDeclaring(bindings[0][0], ancestors));
      // A variable of the top level may be exported, so only one inside a function can be followed to its uses.
      if (bindings && scope && scope !== program) bind(scope, bindings);
      else
        for (const name of item.names.length > 0 ? item.names : ['*'])
          record(call, { specifier: item.specifier, name });
    }
  };

  const descend = (node: Node, keys?: readonly string[]): void => {
    const { values, types } = keysByPosition(node);
    ancestors.push(node);
    eachChild(node, visit, keys ?? values);
    const before = asType;
    asType = true;
    eachChild(node, visit, types);
    asType = before;
    ancestors.pop();
  };

  const visit = (node: Node): void => {
    const parent = ancestors.at(-1) as Node;
    if (isName(node, parent)) return;
    const before = asType;
    const entersBody = isFunction(parent) && 'body' in parent && parent.body === node;
    asType ||= isErased(node) || FLOW_TYPES.test(node.type);
    if (entersBody) bodyDepth += 1;
    let keys: readonly string[] | undefined;

    if (node.type === 'Identifier') {
      if (!isBinding(node, parent)) refer(node, node.name);
      if (node.name === 'eval' && parent.type === 'CallExpression')
        for (const name of [...declared, ...imported.keys()]) refer(node, name);
    } else if (node.type === 'JSXIdentifier') {
      if (parent.type === 'JSXMemberExpression' || (parent.type === 'JSXOpeningElement' && !/^[a-z]/.test(node.name)))
        refer(node, node.name);
    } else if (node.type === 'MemberExpression' || node.type === 'ThisExpression') {
      const own = ownExport(node, parent, declared);
      for (const name of own ?? []) record(node, { name });
    } else if (node.type === 'CallExpression' || node.type === 'NewExpression') {
      addImports(node, callReader(node)?.(node, { ancestors, atLoad: false }) ?? []);
    } else if (node.type === 'ImportExpression') {
      addImports(node, readImportExpression(node, { ancestors, atLoad: false }));
    } else if (node.type === 'TSImportType') {
      record(node, {
        specifier: stringValue(node.source) ?? '',
        name: node.qualifier?.type === 'Identifier' ? node.qualifier.name : '*',
      });
      keys = [];
    } else if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
      // Dependency injection builds whatever a decorated class names as a type.
      for (const name of asType ? [] : metadataNames(node)) refer(node, name);
    }
    descend(node, keys);
    if (entersBody) bodyDepth -= 1;
    asType = before;
  };

  visit(root);
  return uses;
}

const FLOW_TYPES = /^(TypeAlias|OpaqueType|InterfaceDeclaration|Declare\w+)$/;

/** A property name or a label, which looks like an identifier and refers to nothing. */
function isName(node: Node, parent: Node): boolean {
  if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier') return false;
  const { key, value, property, right, label, computed } = parent as unknown as Record<string, unknown>;
  if (computed) return false;
  return (
    (node === key && node !== value) ||
    node === property ||
    node === label ||
    (node === right && parent.type === 'TSQualifiedName')
  );
}

/** The name that a declaration introduces. A parameter needs no test here: its own scope hides the outer name. */
function isBinding(node: Node, parent: Node): boolean {
  return (
    ('id' in parent && parent.id === node && !parent.type.includes('Generic')) ||
    ('params' in parent && Array.isArray(parent.params) && (parent.params as Node[]).includes(node))
  );
}

/** The properties that the surrounding code takes from a value, or undefined where it passes the value on. */
function membersTaken(node: Node, parent: Node | undefined): string[] | undefined {
  let member: string | undefined;
  if (parent?.type === 'MemberExpression' && parent.object === node) member = keyName(parent.property, parent.computed);
  else if (parent?.type === 'JSXMemberExpression' && parent.object === node) member = parent.property.name;
  else if (parent?.type === 'TSQualifiedName' && parent.left === node) member = parent.right.name;
  else if (parent?.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
    return moduleBindings(parent.id, '')?.map(([, { name }]) => name);
  }
  return member === undefined ? undefined : [member];
}

/** The pattern that receives a module: `const m = await import(…)`, or `import(…).then((m) => …)`. */
function holderOf(call: Node, ancestors: readonly Node[]): { pattern: Node | undefined; scope?: Node } | undefined {
  const [parent, outer] = [ancestors.at(-1), ancestors.at(-2)];
  if (parent?.type === 'VariableDeclarator')
    return call.type === 'ImportExpression' ? undefined : { pattern: parent.id };
  if (parent?.type === 'AwaitExpression' && outer?.type === 'VariableDeclarator') return { pattern: outer.id };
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

/** CommonJS code reaches its own exports through `exports.a`, `module.exports.a` or `this.a`. */
function ownExport(node: Node, parent: Node, declared: ReadonlySet<string>): string[] | undefined {
  if (parent.type === 'AssignmentExpression' && parent.left === node) return undefined;
  const member = parent.type === 'MemberExpression' ? keyName(parent.property, parent.computed) : undefined;
  const path = node.type === 'ThisExpression' ? `exports.${member}` : dottedName(node).replace(/^module\./, '');
  if (declared.has(path)) return [path];
  return path === 'exports' && member === undefined
    ? [...declared].filter((name) => name.startsWith(commonJsOwner('')))
    : undefined;
}
