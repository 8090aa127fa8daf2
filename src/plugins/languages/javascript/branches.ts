import type { Node } from 'oxc-parser';
import { eachChild } from './children.ts';

const BRANCHES = new Set([
  'IfStatement',
  'ConditionalExpression',
  'LogicalExpression',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
  'WhileStatement',
  'DoWhileStatement',
  'CatchClause',
]);

export function isBranch(node: Node): boolean {
  return node.type === 'SwitchCase' ? node.test !== null : BRANCHES.has(node.type);
}

export function branchLines(program: Node, lineAt: (offset: number) => number): number[] {
  const lines: number[] = [];
  const visit = (node: Node): void => {
    if (isBranch(node)) lines.push(lineAt(node.start));
    eachChild(node, visit);
  };
  visit(program);
  return lines;
}
