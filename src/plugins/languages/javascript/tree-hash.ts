import type { Node } from 'oxc-parser';
import { digest } from '../../../base/hash.ts';
import { isFunction, keyName, unwrap } from './syntax.ts';
import { isErased, metadataNames, TYPE_KEYS } from './type-positions.ts';

/**
 * `runtime` drops types, and `surface` drops function bodies. `shell` drops types, and all of a
 * function that runs only when it is called.
 */
type View = 'whole' | 'runtime' | 'surface' | 'shell';

const LAYOUT_KEYS = new Set([
  'start',
  'end',
  'range',
  'loc',
  'parent',
  'raw',
  'shorthand',
  'directive',
  'closingElement',
  'selfClosing',
]);
const TYPE_MODIFIERS = new Set([
  'accessibility',
  'readonly',
  'override',
  'definite',
  'abstract',
  'declare',
  'variance',
  'predicate',
]);

/** The tree as text, with nothing in it that a comment or a formatter can change. */
function serialize(value: unknown, view: View): string {
  if (Array.isArray(value))
    return value.map((item) => (item === null ? ',' : serialize(item, view))).join('');
  if (typeof value !== 'object' || value === null)
    return `${typeof value}:${String(value).length}:${String(value)}`;
  const written = value as Node;
  const dropsTypes = view === 'runtime' || view === 'shell';
  const node = dropsTypes && written.type !== 'ChainExpression' ? unwrap(written) : written;
  if (node.type === 'EmptyStatement' || (dropsTypes && isErased(node))) return '';
  if (view === 'shell' && isFunction(node)) return blankFor(node);
  if (node.type === 'JSXText') return renderedText(node.value);
  if (node.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression')
    return '';
  if (node.type === 'JSXElement' || node.type === 'JSXFragment') return serializeJsx(node, view);

  let text =
    dropsTypes && node.type?.startsWith('Class') && 'superClass' in node
      ? metadataNames(node).join()
      : '';
  for (const [key, child] of Object.entries(node)) {
    if (child === null || child === undefined || child === false || LAYOUT_KEYS.has(key)) continue;
    if (
      dropsTypes &&
      (TYPE_KEYS.has(key) ||
        TYPE_MODIFIERS.has(key) ||
        (key === 'optional' && !/^(Member|Call)/.test(node.type)))
    )
      continue;
    if (view === 'surface' && isFunction(node) && (key === 'body' || key === 'expression'))
      continue;
    const name =
      key === 'key' && !('computed' in node && node.computed) ? keyName(child) : undefined;
    const inner = name ?? serialize(child, view);
    if (inner !== '') text += `${key}=${inner};`;
  }
  return `(${text})`;
}

/**
 * What shows without a call: Express counts a handler's parameters, others ask whether it is async,
 * and the decorators of parameters run where it is defined.
 */
function blankFor(node: Node): string {
  const { id, params, async } = node as {
    id?: { name: string };
    params: { decorators?: Node[] }[];
    async: boolean;
  };
  const decorators = params.flatMap((parameter) => parameter.decorators ?? []);
  return `(function ${id?.name ?? ''} ${async} ${params.length}${serialize(decorators, 'runtime')})`;
}

/** JSX drops the white space around line ends. */
function renderedText(text: string): string {
  return text.replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');
}

/** A formatter that wraps text writes a space at a line's end as `{' '}`. */
function serializeJsx(
  node: Extract<Node, { type: 'JSXElement' | 'JSXFragment' }>,
  view: View,
): string {
  const children = node.children.map((child) =>
    child.type === 'JSXExpressionContainer' &&
    child.expression.type === 'Literal' &&
    child.expression.value === ' '
      ? ' '
      : serialize(child, view),
  );
  return `<${node.type === 'JSXElement' ? serialize(node.openingElement, view) : ''}>${children.join('')}</>`;
}

/** Empty where nothing is left. */
export function hashOf(nodes: readonly (Node | string)[], view: View): string {
  const text = nodes
    .map((node) => (typeof node === 'string' ? node : serialize(node, view)))
    .join('');
  return text === '' ? '' : digest(text).slice(0, 12);
}
