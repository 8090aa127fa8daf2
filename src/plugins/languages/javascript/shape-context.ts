import type { Comment, Node } from 'oxc-parser';
import type { Shape } from '../shapes.ts';
import type { Module } from './module.ts';

/** What reading a shape needs beside the syntax tree. */
export interface ShapeContext {
  /** The text between two offsets, without comments. */
  source(start: number, end: number): string;
  lineAt(offset: number): number;
  /** Whether the comment before this offset says that what follows is not for the public. */
  isMarkedInternal(offset: number): boolean;
  isDeclared(name: string): boolean;
  /** Whether a node lies in a top-level statement that starts with `declare`. */
  isAmbient(node: Node): boolean;
  /** False for JavaScript, where no compiler counts the arguments. */
  isTyped: boolean;
  /** The type parameters in scope. */
  variables: ReadonlyMap<string, Shape>;
  /** Types hold members and signatures, which hold types. Passing it on spares an import cycle. */
  typeShape(node: Node | null | undefined, context: ShapeContext): Shape;
}

const INTERNAL_TAGS = ['@internal', '@private'];
const ONLY_MODIFIERS = /^\s*((export|default|declare|const|let|var)\s+)*$/;

export function shapeContext(module: Module, typeShape: ShapeContext['typeShape']): ShapeContext {
  const { text, comments, lineAt, declared, imported, isTyped } = module;
  const ambient = module.program.body
    .map((node) => (node.type === 'ExportNamedDeclaration' && node.declaration) || node)
    .filter((node) => 'declare' in node && node.declare);
  return {
    source(start, end) {
      let source = '';
      let from = start;
      for (let at = firstFrom(comments, start); ; at++) {
        const comment = comments[at];
        if (!comment || comment.end > end) return source + text.slice(from, end);
        source += text.slice(from, comment.start);
        from = comment.end;
      }
    },
    lineAt,
    isMarkedInternal(offset) {
      const comment = comments[firstFrom(comments, offset) - 1];
      if (!comment || !INTERNAL_TAGS.some((tag) => comment.value.includes(tag))) return false;
      return ONLY_MODIFIERS.test(text.slice(comment.end, offset));
    },
    isDeclared: (name) => declared.has(name) || imported.has(name),
    isAmbient: (node) => ambient.some(({ start, end }) => start < node.end && node.end <= end),
    isTyped,
    variables: new Map(),
    typeShape,
  };
}

/** The context inside a declaration that may have type parameters. */
export function contextInside(node: Node, context: ShapeContext): ShapeContext {
  const declared = 'typeParameters' in node ? node.typeParameters?.params : undefined;
  if (!declared || !context.isTyped) return context;
  const variables = new Map(context.variables);
  const inside = { ...context, variables };
  for (const { name, constraint } of declared) {
    const bound: Shape = constraint ? context.typeShape(constraint, inside) : { kind: 'top' };
    variables.set(name.name, { kind: 'variable', name: name.name, bound });
  }
  return inside;
}

/** Binary search for the first comment that starts at or after an offset. */
function firstFrom(comments: readonly Comment[], offset: number): number {
  let low = 0;
  let high = comments.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if ((comments[middle]?.start ?? offset) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
