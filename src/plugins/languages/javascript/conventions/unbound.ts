import type { Node } from 'oxc-parser';
import type { FreeName, Namespace } from '../../conventions.ts';
import { eachChild } from '../children.ts';
import { scopeDeclaring } from '../scopes.ts';
import { isBinding, isName } from '../surroundings.ts';
import { dottedName, keyName, propertyValue, stringValue, unwrap } from '../syntax.ts';
import { isErased, keysByPosition } from '../type-positions.ts';

/** A free name with its offset in the parsed text. */
export type Unbound = Omit<FreeName, 'line'> & { offset: number };

/** The functions whose first argument names something. */
const LOOKUPS = new Map<string, Namespace>([
  ['resolveComponent', 'component'],
  ['resolveDynamicComponent', 'component'],
  ['setPageLayout', 'layout'],
]);
const TAKES_PAGE_OPTIONS = new Set(['definePageMeta', 'defineComponent', 'defineNuxtComponent']);

/** The names in a program that no scope of it declares. Imports do not count as declarations. */
export function unboundIn(program: Node): Unbound[] {
  const found: Unbound[] = [];
  const ancestors: Node[] = [];

  const refer = (space: Namespace, name: string, node: Node, asType: boolean): void => {
    if (scopeDeclaring(name, ancestors) || (asType && isTypeParameter(name, ancestors))) return;
    found.push({ space, name, offset: node.start, ...(asType && { asType }) });
  };

  const visit = (node: Node, inType: boolean): void => {
    const parent = ancestors.at(-1);
    if (parent && isName(node, parent)) return;
    const asType = inType || isErased(node);
    switch (node.type) {
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'MetaProperty':
      case 'TSImportType':
      case 'JSXClosingElement':
        return;
      case 'ExportNamedDeclaration':
        if (node.source) return;
        break;
      case 'ExportSpecifier':
        refer('binding', keyName(node.local) ?? '', node, asType);
        return;
      case 'Identifier':
        if (parent && !isBinding(node, parent)) refer('binding', node.name, node, asType);
        break;
      case 'JSXIdentifier':
        if (parent?.type === 'JSXMemberExpression') refer('binding', node.name, node, false);
        if (parent?.type !== 'JSXOpeningElement' || /^[a-z]/.test(node.name)) return;
        refer('binding', node.name, node, false);
        refer('component', node.name, node, false);
        return;
      default:
        found.push(...namedInStrings(node));
    }
    const { values, types } = keysByPosition(node);
    ancestors.push(node);
    eachChild(node, (child) => visit(child, asType), values);
    eachChild(node, (child) => visit(child, true), types);
    ancestors.pop();
  };

  visit(program, false);
  return found;
}

function isTypeParameter(name: string, ancestors: readonly Node[]): boolean {
  return ancestors.some(
    (node) =>
      'typeParameters' in node &&
      node.typeParameters?.params.some((parameter) => parameter.name?.name === name),
  );
}

function namedInStrings(node: Node): Unbound[] {
  if (node.type === 'ExportDefaultDeclaration') return namedByPage(node.declaration);
  if (node.type !== 'CallExpression') return [];
  const callee = dottedName(node.callee);
  const [first] = node.arguments;
  if (TAKES_PAGE_OPTIONS.has(callee)) return namedByPage(first);
  const space = LOOKUPS.get(callee);
  return space ? stringsAs(space, first) : [];
}

function namedByPage(options: Node | undefined): Unbound[] {
  const object = options && unwrap(options);
  return [
    ...stringsAs('layout', propertyValue(object, 'layout')),
    ...stringsAs('middleware', propertyValue(object, 'middleware')),
  ];
}

/** The strings that an expression may come to, each as a name. */
export function stringsAs(space: Namespace, wrapped: Node | null | undefined): Unbound[] {
  const node = wrapped && unwrap(wrapped);
  const among = (parts: (Node | null | undefined)[]): Unbound[] =>
    parts.flatMap((part) => stringsAs(space, part));
  if (node?.type === 'ArrayExpression') return among(node.elements);
  if (node?.type === 'ConditionalExpression') return among([node.consequent, node.alternate]);
  if (node?.type === 'LogicalExpression') return among([node.left, node.right]);
  if (node?.type === 'ObjectExpression') return among([propertyValue(node, 'name')]);
  const name = stringValue(node);
  return node && name ? [{ space, name, offset: node.start }] : [];
}
