import { ts } from 'ts-morph';
import type { Arguments } from '../../breaks.ts';
import { nodesWhere } from './sites.ts';

// What the code around a name does with it.

/** `a.b` for the name `b`. */
export function expressionOf(name: ts.Node): ts.Node {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent;
  return ts.isElementAccessExpression(parent) && parent.argumentExpression === name ? parent : name;
}

/** As in `a.b = 1`, `a.b += 1`, `a.b++` or `delete a.b`. */
export function isAssigned(value: ts.Node): boolean {
  const { parent } = value;
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === value && kind >= FirstAssignment && kind <= LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
  return ts.isDeleteExpression(parent);
}

export function callOf(name: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  let callee = expressionOf(name);
  if (ts.isNonNullExpression(callee.parent)) callee = callee.parent;
  const { parent } = callee;
  const isCall = ts.isCallExpression(parent) || ts.isNewExpression(parent);
  return isCall && parent.expression === callee ? parent : undefined;
}

export function argumentsOf(call: ts.CallExpression | ts.NewExpression): Arguments {
  const all = call.arguments ?? [];
  const positional = all.filter((argument) => !ts.isSpreadElement(argument)).length;
  return { positional, named: [], isSpread: positional < all.length };
}

/** The function that gives a value straight back. */
function returnedBy(value: ts.Node): ts.SignatureDeclaration | undefined {
  const { parent } = value;
  if (ts.isAwaitExpression(parent) || ts.isParenthesizedExpression(parent))
    return returnedBy(parent);
  if (ts.isArrowFunction(parent) && parent.body === value) return parent;
  return ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
}

/** `.then`, `.catch` or `.finally` is called on it. */
export function isChained({ parent }: ts.Node): boolean {
  const names = ['then', 'catch', 'finally'];
  return ts.isPropertyAccessExpression(parent) && names.includes(parent.name.text);
}

export function isWaitedFor(call: ts.Node): boolean {
  if (ts.isAwaitExpression(call.parent) || ts.isVoidExpression(call.parent)) return true;
  const around = returnedBy(call);
  const isAsync = around && ts.getCombinedModifierFlags(around) & ts.ModifierFlags.Async;
  return Boolean(isAsync) || isChained(call);
}

/** Whether a value leaves the file with no declared type, so that no error here could show harm. */
export function isPassedOut(value: ts.Node): boolean {
  const around = returnedBy(value);
  if (around?.type) return false;
  const holder = around && ts.isFunctionDeclaration(around) ? around : (around ?? value).parent;
  if (!ts.isFunctionDeclaration(holder) && !ts.isVariableDeclaration(holder)) return false;
  return !holder.type && (ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export) !== 0;
}

export function statementOf(node: ts.Node): ts.Node {
  const isWhole = (around: ts.Node): boolean => ts.isStatement(around) || ts.isClassElement(around);
  return ts.findAncestor(node, isWhole) ?? node;
}

/** Where a value can cause an error: its statement, and those that use a variable which it sets. */
export function statementsReachedBy(value: ts.Node): ts.Node[] {
  const statement = statementOf(value);
  const variable = ts.findAncestor(value, (node) => {
    if (node === statement) return 'quit';
    return ts.isVariableDeclaration(node) || ts.isParameter(node);
  });
  if (!variable || !(ts.isVariableDeclaration(variable) || ts.isParameter(variable)))
    return [statement];
  const names = nodesWhere(variable.name, ts.isIdentifier).map((name) => name.getText());
  const uses = nodesWhere(
    ts.isParameter(variable) ? variable.parent : statement.parent,
    (node) => ts.isIdentifier(node) && names.includes(node.text),
  );
  return [...new Set([statement, ...uses.map(statementOf)])];
}
