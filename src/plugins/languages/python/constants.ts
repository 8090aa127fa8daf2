import type { Node } from 'web-tree-sitter';
import type { ConstantsProgram, Expression, Statement } from '../constants.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';

/** Only what a module assigns to its own names: strings, and lists of them. */
export function pythonConstants(root: Node): ConstantsProgram {
  return root.namedChildren.flatMap((statement): Statement[] => {
    const assignment =
      statement.type === 'expression_statement' ? statement.namedChildren[0] : statement;
    if (!assignment?.type.endsWith('assignment')) return [];
    const left = field(assignment, 'left');
    const right = field(assignment, 'right');
    if (left?.type !== 'identifier' || !right) return [];
    const target = expressionOf(left);
    const { line } = target;
    const items = [target, expressionOf(right)].map(
      (of): Expression => ({ is: 'spread', of, line }),
    );
    const value: Expression =
      assignment.type === 'augmented_assignment'
        ? { is: 'list', items, line }
        : expressionOf(right);
    return [
      { is: 'declare', target, value },
      { is: 'export', name: left.text, value: target },
    ];
  });
}

function expressionOf(node: Node): Expression {
  const line = lineOf(node);
  const parts = node.namedChildren.filter(({ type }) => type !== 'comment');
  if (node.type === 'identifier') return { is: 'name', name: node.text, line };
  if (['list', 'tuple', 'expression_list', 'parenthesized_expression'].includes(node.type))
    return { is: 'list', items: parts.map(expressionOf), line };
  if (node.type !== 'string' || parts.some(({ type }) => type === 'interpolation'))
    return { is: 'opaque', line };
  const content = parts.find(({ type }) => type === 'string_content');
  return { is: 'literal', value: content?.text ?? '', line };
}
