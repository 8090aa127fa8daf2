import type { Node } from 'web-tree-sitter';
import type { LoadProgram } from '../../load-program.ts';
import { ancestorsOf, field } from '../../tree-sitter/grammar.ts';
import { IMPORT_STATEMENTS, importsIn } from '../imports.ts';

type ImportUses = NonNullable<LoadProgram['importUses']>;

/** Any other decorator may look at the annotations, as those of web frameworks do. */
const BLIND_DECORATORS = new Set([
  'abstractmethod',
  'cached_property',
  'classmethod',
  'contextmanager',
  'final',
  'overload',
  'override',
  'property',
  'setter',
  'staticmethod',
]);
const NAME_CHARACTER = /[\p{L}\p{N}_]/u;

/**
 * Steps leave out the annotations that are quoted or postponed, so those are looked up in the tree.
 * A name that ordinary code uses is not listed.
 */
export function importUsesIn(root: Node): ImportUses {
  const locals = importsIn(root)
    .filter(({ kind, local }) => kind === 'load' && local !== '*')
    .map(({ local }) => local.split('.')[0] ?? local);
  if (locals.length === 0) return [];
  const { text, startIndex } = root;
  const spans = root
    .descendantsOfType(['type', ...IMPORT_STATEMENTS])
    .map((node) => ({ node, start: node.startIndex, end: node.endIndex }));

  const useOf = (name: string): ImportUses[number][1] | undefined => {
    let isInCode = false;
    let isInAnnotation = false;
    for (const offset of offsetsOf(name, text)) {
      const at = startIndex + offset;
      const around = spans.find(({ start, end }) => start <= at && at < end)?.node;
      if (around?.type === 'type') {
        if (mayBeInspected(around)) return 'kept';
        isInAnnotation = true;
      } else if (!around) {
        const node = root.descendantForIndex(at, at + name.length);
        // As in `__all__`.
        if (node?.type === 'string_content' && node.text === name) return 'kept';
        isInCode ||= node?.type === 'identifier';
      }
    }
    if (isInCode) return undefined;
    // A name that nothing uses is imported for its effects, or for others.
    return isInAnnotation ? 'annotations' : 'kept';
  };
  return [...new Set(locals)].flatMap((name): ImportUses => {
    const use = useOf(name);
    return use ? [[name, use]] : [];
  });
}

/** Where the name may stand. Searching the text is much quicker than visiting every identifier. */
function* offsetsOf(name: string, text: string): Generator<number> {
  for (let at = text.indexOf(name); at !== -1; at = text.indexOf(name, at + name.length)) {
    const neighbours = text.charAt(at - 1) + text.charAt(at + name.length);
    if (text.charAt(at - 1) !== '.' && !NAME_CHARACTER.test(neighbours)) yield at;
  }
}

/** Dataclasses, validators and web frameworks evaluate annotations, even quoted ones. */
function mayBeInspected(annotation: Node): boolean {
  for (const node of ancestorsOf(annotation)) {
    if (node.type !== 'class_definition' && node.type !== 'function_definition') continue;
    const decorators =
      node.parent?.type === 'decorated_definition' ? node.parent.namedChildren.slice(0, -1) : [];
    if (node.type === 'class_definition')
      return decorators.length > 0 || field(node, 'superclasses') !== undefined;
    return decorators.some(({ text }) => !BLIND_DECORATORS.has(text.split(/[@.]/).at(-1) ?? ''));
  }
  return false;
}
