import type { Node } from 'oxc-parser';
import type { Use } from '../symbols.ts';
import { callReader, type Found, readImportExpression } from './call-imports.ts';
import { eachChild } from './children.ts';
import { scopeDeclaring } from './scopes.ts';
import {
  holderOf,
  type Imported,
  isBinding,
  isName,
  membersTaken,
  moduleBindings,
} from './surroundings.ts';
import { dottedName, isFunction, keyName, stringValue } from './syntax.ts';
import { commonJsOwner } from './top-level.ts';
import { isErased, keysByPosition, metadataNames } from './type-positions.ts';

export interface ModuleScope {
  program: Node;
  /** The module's own top-level declarations. */
  declared: ReadonlySet<string>;
  imported: ReadonlyMap<string, Imported>;
  lineAt: (offset: number) => number;
}

/**
 * The names of the module and of other modules that one piece of code refers to, in the order of
 * the text.
 */
export function referencesIn(
  root: Node,
  { program, declared, imported, lineAt }: ModuleScope,
): Use[] {
  const uses: Use[] = [];
  const ancestors: Node[] = [program];
  const scoped = new Map<Node | undefined, Map<string, Imported>>();
  const scopedNames = new Set<string>();
  let bodyDepth = 0;
  let asType = false;

  const record = (at: Node, target: Pick<Use, 'name' | 'specifier' | 'member'>): void => {
    uses.push({
      ...target,
      line: lineAt(at.start),
      ...(asType && { asType }),
      ...(bodyDepth > 0 && { inBody: true }),
      ...(bodyDepth === 0 && !asType && timingOf(at, ancestors)),
    });
  };

  const refer = (node: Node, name: string): void => {
    if (!declared.has(name) && !imported.has(name) && !scopedNames.has(name)) return;
    const scope = asType ? undefined : scopeDeclaring(name, ancestors);
    const isTopLevel = scope === undefined || scope === program;
    const own = declared.has(name) ? { name } : undefined;
    const origin: Pick<Use, 'name' | 'specifier'> | undefined = isTopLevel
      ? (imported.get(name) ?? own)
      : scoped.get(scope)?.get(name);
    if (!origin) return;
    for (const member of membersTaken(node, ancestors.at(-1)) ?? [undefined]) {
      if (member === undefined) record(node, origin);
      else record(node, origin.name === '*' ? { ...origin, name: member } : { ...origin, member });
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
        found.length === 1 && item.names.join() === '*' && !item.glob
          ? holderOf(call, ancestors)
          : undefined;
      const bindings = moduleBindings(holder?.pattern, item.specifier);
      const scope = holder?.scope ?? (bindings?.[0] && scopeDeclaring(bindings[0][0], ancestors));
      // A variable of the top level may be exported, so only one inside a function can be followed
      // to its uses.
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
      if (
        parent.type === 'JSXMemberExpression' ||
        (parent.type === 'JSXOpeningElement' && !/^[a-z]/.test(node.name))
      )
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

/** For a name outside any function's body. Parameters and an instance's fields run later. */
function timingOf(name: Node, ancestors: readonly Node[]): Pick<Use, 'onLoad'> {
  const runsLater = (node: Node): boolean =>
    isFunction(node) || (node.type === 'PropertyDefinition' && !node.static);
  if (ancestors.some(runsLater)) return {};
  const user = ancestors.findLast(({ type }) => type !== 'MemberExpression');
  const callee = user && ('callee' in user ? user.callee : 'tag' in user ? user.tag : undefined);
  const isCalled = user?.type === 'Decorator' || callee?.start === name.start;
  return { onLoad: isCalled ? 'called' : 'read' };
}

const FLOW_TYPES = /^(TypeAlias|OpaqueType|InterfaceDeclaration|Declare\w+)$/;

/** CommonJS code reaches its own exports through `exports.a`, `module.exports.a` or `this.a`. */
function ownExport(node: Node, parent: Node, declared: ReadonlySet<string>): string[] | undefined {
  if (parent.type === 'AssignmentExpression' && parent.left === node) return undefined;
  const member =
    parent.type === 'MemberExpression' ? keyName(parent.property, parent.computed) : undefined;
  const path =
    node.type === 'ThisExpression'
      ? `exports.${member}`
      : dottedName(node).replace(/^module\./, '');
  if (declared.has(path)) return [path];
  return path === 'exports' && member === undefined
    ? [...declared].filter((name) => name.startsWith(commonJsOwner('')))
    : undefined;
}
