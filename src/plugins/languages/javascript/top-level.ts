import type { Node, Program } from 'oxc-parser';
import { EFFECTS } from '../symbols.ts';
import { valuesDeclaredBy } from './scopes.ts';
import { boundNames, dottedName, keyName, propertyNames, stringValue, unwrap } from './syntax.ts';

/** A piece of a module's top level, and the declarations that it belongs to. */
export interface Part {
  node: Node;
  owners: string[];
}

export interface TopLevel {
  parts: Part[];
  /** From each name that an expression exports to the declaration that stands for it. */
  assigned: Map<string, { owner: string; node: Node }>;
  exportsOneValue: boolean;
  mayExportMore: boolean;
}

export const DEFAULT_EXPORT = 'default';
const COMMONJS_TARGET = /^(?:module\.exports|exports)(?:\.([^.]+))?(\..*)?$/;

/** A CommonJS export is a declaration of its own, under a name that no variable can have. */
export function commonJsOwner(name: string): string {
  return `exports.${name}`;
}

function declaredNames(node: Node): string[] {
  const values = valuesDeclaredBy(node);
  return values.length > 0 ||
    !('id' in node) ||
    node.id?.type !== 'Identifier' ||
    ('kind' in node && node.kind === 'global')
    ? values
    : [node.id.name];
}

/** Sorts a module's statements into declarations. What belongs to none runs for its effects. */
export function splitTopLevel(program: Program): TopLevel {
  const top: TopLevel = {
    parts: [],
    assigned: new Map(),
    exportsOneValue: false,
    mayExportMore: false,
  };
  const locals = new Set(program.body.flatMap(valuesDeclaredBy));
  const add = (node: Node, owners: string[]): void => {
    top.parts.push({ node, owners: owners.length > 0 ? owners : [EFFECTS] });
  };
  const assign = (name: string, owner: string, node: Node): string => {
    if (!top.assigned.has(name)) top.assigned.set(name, { owner, node });
    return owner;
  };

  /**
   * Whom an assignment changes: a variable of this module, or its exports. Undefined for anything
   * else.
   */
  const ownerOf = (target: Node): string | undefined => {
    const [matches, name] = COMMONJS_TARGET.exec(dottedName(target)) ?? [];
    if (name !== undefined) return assign(name, commonJsOwner(name), target);
    if (matches) {
      top.exportsOneValue = true;
      return assign(DEFAULT_EXPORT, DEFAULT_EXPORT, target);
    }
    let root = unwrap(target);
    while (root.type === 'MemberExpression') root = unwrap(root.object);
    return root.type === 'Identifier' && locals.has(root.name) ? root.name : undefined;
  };

  /** The owners of a statement that does nothing but assign. */
  const ownersOf = (node: Node | null | undefined): (string | undefined)[] => {
    switch (node?.type) {
      case undefined:
      case 'EmptyStatement':
        return [];
      case 'ExpressionStatement':
        return ownersOf(unwrap(node.expression));
      case 'AssignmentExpression':
        return [
          ownerOf(node.left),
          ...(node.right.type === 'AssignmentExpression' ? ownersOf(node.right) : []),
        ];
      case 'BlockStatement':
        return node.body.flatMap(ownersOf);
      case 'IfStatement':
        return [...ownersOf(node.consequent), ...ownersOf(node.alternate)];
      default:
        return [undefined];
    }
  };

  const addExportedObject = (node: Node): boolean => {
    const assignment = node.type === 'ExpressionStatement' ? node.expression : undefined;
    if (
      assignment?.type !== 'AssignmentExpression' ||
      dottedName(assignment.left) !== 'module.exports'
    )
      return false;
    const object = unwrap(assignment.right);
    if (object.type !== 'ObjectExpression') return false;
    for (const property of object.properties) {
      const name =
        property.type === 'Property' ? keyName(property.key, property.computed) : undefined;
      add(property, name === undefined ? [] : [assign(name, commonJsOwner(name), property)]);
      top.mayExportMore ||= name === undefined;
    }
    return true;
  };

  const visit = (node: Node): void => {
    if (
      node.type === 'ImportDeclaration' ||
      node.type === 'ExportAllDeclaration' ||
      node.type === 'EmptyStatement'
    )
      return;
    if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type === 'TSExternalModuleReference'
    )
      return;
    if (node.type === 'ExportNamedDeclaration') {
      if (node.declaration) visit(node.declaration);
    } else if (node.type === 'ExportDefaultDeclaration' || node.type === 'TSExportAssignment') {
      const value = node.type === 'TSExportAssignment' ? node.expression : node.declaration;
      const [name = DEFAULT_EXPORT] = value.type.endsWith('Expression') ? [] : declaredNames(value);
      top.exportsOneValue ||= node.type === 'TSExportAssignment';
      add(value, [assign(DEFAULT_EXPORT, name, node)]);
    } else if (node.type === 'VariableDeclaration') {
      for (const declarator of node.declarations) {
        const alsoExported =
          declarator.init?.type === 'AssignmentExpression' ? ownersOf(declarator.init) : [];
        add(declarator, [
          ...boundNames(declarator.id),
          ...alsoExported.filter((owner) => owner !== undefined),
        ]);
      }
    } else if (node.type.endsWith('Statement')) {
      const isDirective =
        node.type === 'ExpressionStatement' && stringValue(node.expression) === 'use strict';
      if (isDirective || addExportedObject(node)) return;
      const owners = ownersOf(node);
      add(
        node,
        owners.includes(undefined)
          ? []
          : [...new Set(owners.filter((owner) => owner !== undefined))],
      );
    } else add(node, declaredNames(node));
  };
  program.body.forEach(visit);
  return top;
}

/** The properties of an object literal in which none can reach another unseen, through `this`. */
export function plainProperties(
  node: Node,
  text: string,
): { name: string; node: Node }[] | undefined {
  const value =
    node.type === 'VariableDeclarator' ? (node.id.type === 'Identifier' ? node.init : null) : node;
  const object = value && unwrap(value);
  if (object?.type !== 'ObjectExpression' || /\bthis\b/.test(text.slice(object.start, object.end)))
    return undefined;
  const properties = propertyNames(object);
  return properties.length === object.properties.length &&
    properties.every(({ name }) => name !== '')
    ? properties
    : undefined;
}
