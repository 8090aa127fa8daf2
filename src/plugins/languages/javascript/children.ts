import { type Node, visitorKeys } from 'oxc-parser';

const KEYS = new Map(Object.entries(visitorKeys));

/** Flow has node types of its own, which are searched field by field. */
export function childKeys(node: Node): readonly string[] {
  return KEYS.get(node.type) ?? Object.keys(node).filter((key) => key !== 'parent');
}

export function eachChild(node: Node, visit: (child: Node) => void, keys = childKeys(node)): void {
  for (const key of keys) {
    const value = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[
      key
    ];
    if (!value) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (item?.type) visit(item);
    } else if (value.type) visit(value);
  }
}
