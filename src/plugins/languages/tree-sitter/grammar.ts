import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Language, type Node, Parser } from 'web-tree-sitter';
import { once } from '../../../base/collections.ts';

/**
 * Parses a text and hands its tree to `read`. The tree lives in WebAssembly memory, and only for
 * that call.
 */
export type WithTree = <Value>(text: string, read: (root: Node) => Value) => Value;

const startRuntime = once(() => Parser.init());

export async function loadGrammar(wasm: Uint8Array): Promise<WithTree> {
  await startRuntime();
  const parser = new Parser().setLanguage(await Language.load(wasm));
  return (text, read) => {
    const tree = parser.parse(text);
    if (!tree) throw new RangeError('The parser gave no tree.');
    try {
      return read(tree.rootNode);
    } finally {
      tree.delete();
    }
  };
}

export function builtInGrammar(name: string): Promise<WithTree> {
  return loadGrammar(
    readFileSync(
      createRequire(import.meta.url).resolve(
        `@repomix/tree-sitter-wasms/out/tree-sitter-${name}.wasm`,
      ),
    ),
  );
}

export function lineOf(node: Node): number {
  return node.startPosition.row + 1;
}

/** Some nodes end with their line's end, which is the start of the next. */
export function lastLineOf({ endPosition, startPosition }: Node): number {
  return endPosition.column === 0 && endPosition.row > startPosition.row
    ? endPosition.row
    : endPosition.row + 1;
}

export function field(node: Node | null | undefined, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function* ancestorsOf(node: Node): Generator<Node> {
  for (let parent = node.parent; parent; parent = parent.parent) yield parent;
}
