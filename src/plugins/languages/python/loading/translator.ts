import type { Node } from 'web-tree-sitter';
import type { Step } from '../../load-program.ts';
import { block, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { field, lineOf } from '../../tree-sitter/grammar.ts';

/**
 * Expressions, statements and functions hold one another, so each part reaches the others through
 * this.
 */
export interface Translator {
  expression(node: Node | null | undefined): Step;
  statement(node: Node | null | undefined): Step;
  /**
   * The names that the function or module being translated assigns. In Python that declares them.
   */
  assigned: Set<string>;
  /** Set under `from __future__ import annotations`. */
  skipsAnnotations: boolean;
}

export function childrenOf(node: Node | null | undefined): Node[] {
  return (
    node?.namedChildren.filter(({ type }) => type !== 'comment' && type !== 'line_continuation') ??
    []
  );
}

export function assignStep(name: string, value: Step, node: Node, to: Translator): Step {
  to.assigned.add(name);
  return { do: 'assign', name, value, line: lineOf(node) };
}

/** Translates code that has a scope of its own, and gives the names that it assigns. */
export function inOwnScope(
  to: Translator,
  translate: () => Step[],
): { body: Step[]; locals: string[] } {
  const outer = to.assigned;
  to.assigned = new Set();
  const body = translate();
  const locals = [...to.assigned];
  to.assigned = outer;
  return { body, locals };
}

/** Gives `value` to the left side of an assignment, or to the target of a loop or a `with`. */
export function bindTarget(target: Node | undefined, value: Step, to: Translator): Step {
  if (!target) return value;
  if (target.type === 'identifier') return assignStep(target.text, value, target, to);
  if (target.type === 'attribute') {
    const of = to.expression(field(target, 'object'));
    return {
      do: 'setMember',
      of,
      name: field(target, 'attribute')?.text,
      value,
      line: lineOf(target),
    };
  }
  if (target.type === 'subscript') return unknownAfter([value, to.expression(target)]);
  const parts = childrenOf(target).map((part) => bindTarget(part, UNKNOWN_STEP, to));
  return block([unknownAfter([value]), ...parts]);
}
