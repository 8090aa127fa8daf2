import type { Node } from 'oxc-parser';
import { eachChild } from './children.ts';
import { boundNames, isFunction, keyName } from './syntax.ts';

const declared = new WeakMap<Node, Set<string>>();

/**
 * The innermost of `ancestors` that declares a value of this name. Imports are not counted as
 * declarations.
 */
export function scopeDeclaring(name: string, ancestors: readonly Node[]): Node | undefined {
  return ancestors.findLast((node) => {
    if (!OPENS_SCOPE.has(node.type)) return false;
    let names = declared.get(node);
    if (!names) {
      names = new Set(namesDeclaredBy(node));
      declared.set(node, names);
    }
    return names.has(name);
  });
}

const OPENS_SCOPE = new Set([
  'Program',
  'BlockStatement',
  'StaticBlock',
  'TSModuleBlock',
  'SwitchStatement',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'CatchClause',
  'ClassExpression',
  'TSEnumBody',
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'TSEmptyBodyFunctionExpression',
]);

function namesDeclaredBy(node: Node): string[] {
  switch (node.type) {
    case 'Program':
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body.flatMap(valuesDeclaredBy);
    case 'SwitchStatement':
      return node.cases.flatMap((branch) => branch.consequent.flatMap(valuesDeclaredBy));
    case 'ForStatement':
      return valuesDeclaredBy(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return valuesDeclaredBy(node.left);
    case 'CatchClause':
      return boundNames(node.param);
    case 'ClassExpression':
      return boundNames(node.id);
    case 'TSEnumBody':
      return node.members.map((member) => keyName(member.id) ?? '');
    case 'FunctionExpression':
      return [
        ...boundNames(node.id),
        ...node.params.flatMap(boundNames),
        ...hoistedVariables(node),
      ];
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
    case 'TSEmptyBodyFunctionExpression':
      return [...node.params.flatMap(boundNames), ...hoistedVariables(node)];
    default:
      return [];
  }
}

export function valuesDeclaredBy(statement: Node | null): string[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declarations.flatMap((declarator) => boundNames(declarator.id));
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return boundNames(statement.id);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return valuesDeclaredBy(statement.declaration);
    default:
      return [];
  }
}

export function hoistedVariables(owner: Node): string[] {
  const names: string[] = [];
  const search = (node: Node): void => {
    if (node.type === 'VariableDeclaration' && node.kind === 'var')
      names.push(...valuesDeclaredBy(node));
    else if (!isFunction(node) && !node.type.endsWith('Expression')) eachChild(node, search);
  };
  eachChild(owner, search, ['body']);
  return names;
}
