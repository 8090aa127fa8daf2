import type { Node } from 'oxc-parser';
import { anyOf } from '../../../base/text.ts';
import { dottedName, stringValue, unwrap } from './syntax.ts';

/** Stands for a part of a path that is only known at run time. No file name can hold it. */
export const HOLE = '\0';

const OWN_FOLDER = new Set(['__dirname', 'import.meta.dirname']);
const JOINS = /^(?:\w+\.)?(?:join|resolve)$/;
const CONVERSIONS = anyOf([
  /^(\w+\.)?(fileURLToPath|pathToFileURL)$/,
  'require.resolve',
  'import.meta.resolve',
]);

/**
 * As much of a path as can be told without running the code, relative to the file where it is
 * anchored there.
 */
export function pathText(wrapped: Node | undefined): string {
  if (!wrapped) return HOLE;
  const node = unwrap(wrapped);
  if (OWN_FOLDER.has(dottedName(node))) return '.';
  switch (node.type) {
    case 'TemplateLiteral':
      return node.quasis
        .map(
          (quasi, at) =>
            (quasi.value.cooked ?? '') + (quasi.tail ? '' : pathText(node.expressions[at])),
        )
        .join('');
    case 'BinaryExpression':
      return node.operator === '+' ? pathText(node.left) + pathText(node.right) : HOLE;
    case 'MemberExpression':
      return !node.computed && ['href', 'pathname'].includes(dottedName(node.property))
        ? pathText(node.object)
        : HOLE;
    case 'NewExpression':
      return isOwnUrl(node) ? relative(pathText(node.arguments[0])) : HOLE;
    case 'CallExpression': {
      const callee = dottedName(node.callee);
      if (CONVERSIONS.test(callee)) return pathText(node.arguments[0]);
      const parts = JOINS.test(callee) ? node.arguments.map(pathText) : [];
      return parts[0] === '.' ? parts.join('/').replace(/^\.\/(?=\.\.?\/)/, '') : HOLE;
    }
    default:
      return stringValue(node) ?? HOLE;
  }
}

/** `new URL(path, import.meta.url)` */
function isOwnUrl(node: Node): boolean {
  const base =
    node.type === 'NewExpression' && dottedName(node.callee) === 'URL'
      ? node.arguments[1]
      : undefined;
  return base !== undefined && dottedName(base) === 'import.meta.url';
}

function relative(path: string): string {
  return /^[\w-][^:]*$/.test(path) ? `./${path}` : path;
}

/**
 * A pattern for a path with holes, where it names a folder or a suffix. `./${name}` could be
 * anything.
 */
export function globFor(path: string): string | undefined {
  const pattern = path
    .replace(/\?.*/, '')
    .replace(/[*?()[\]{}!]/g, '\\$&')
    .replace(/\0+/g, '*');
  if (!/^\.\.?\//.test(pattern) || /^[./*]*$/.test(pattern)) return undefined;
  return /(\*|\.\w+)$/.test(pattern) ? pattern : `${pattern}{,.*}`;
}
