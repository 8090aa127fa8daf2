import type { Node } from 'web-tree-sitter';

/** Where a node stands. Asking a node for its parent costs a search from the root. */
export interface Place {
  type: string;
  parentType: string;
  /** The field of its parent that holds it. */
  role: string;
}

/**
 * Visits the named nodes in order, without recursion. `visit` gives the scope for a node's
 * children, or undefined to skip them.
 */
export function walk<Scope>(
  root: Node,
  outermost: Scope,
  visit: (node: Node, place: Place, scope: Scope) => Scope | undefined,
): void {
  const cursor = root.walk();
  const above = [{ type: root.type, scope: outermost }];
  try {
    if (!cursor.gotoFirstChild()) return;
    for (let parent = above.at(-1); parent; parent = above.at(-1)) {
      if (cursor.nodeIsNamed) {
        const type = cursor.nodeType;
        const place = { type, parentType: parent.type, role: cursor.currentFieldName ?? '' };
        const scope = visit(cursor.currentNode, place, parent.scope);
        if (scope !== undefined && cursor.gotoFirstChild()) {
          above.push({ type, scope });
          continue;
        }
      }
      while (above.length > 0 && !cursor.gotoNextSibling()) {
        cursor.gotoParent();
        above.pop();
      }
    }
  } finally {
    cursor.delete();
  }
}

export function childOfType(node: Node | undefined, ...types: string[]): Node | undefined {
  return node?.namedChildren.find(({ type }) => types.includes(type));
}

/** Whether a keyword such as `static` stands directly in the node. */
export function hasWord(node: Node | undefined, word: string): boolean {
  return node?.children.some((child) => child.childCount < 2 && child.text === word) ?? false;
}
