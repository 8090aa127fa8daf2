import type { Node } from 'web-tree-sitter';
import type { FileFacts, ImportFact } from '../facts.ts';
import { ancestorsOf, field, lineOf } from '../tree-sitter/grammar.ts';
import { loadFact } from '../tree-sitter/reader.ts';

/** Each of these, with the position of the path among its arguments. */
const LOADERS = new Map([
  ['require', 0],
  ['require_relative', 0],
  ['require_dependency', 0],
  ['load', 0],
  ['autoload', 1],
]);
const OWN_FOLDER = ['__dir__', 'File.dirname(__FILE__)'];
const MOST_PARTS = 20;

export function argumentsOf(call: Node): Node[] {
  return field(call, 'arguments')?.namedChildren ?? [];
}

function joined(parts: (string | undefined)[], separator: string): string | undefined {
  return parts.includes(undefined) ? undefined : parts.join(separator);
}

/** A path with `.` for the file's own folder. Undefined where only running it would tell. */
function pathOf(node: Node | undefined, depth = 0): string | undefined {
  if (!node || depth > MOST_PARTS) return undefined;
  const inner = (part: Node | undefined): string | undefined => pathOf(part, depth + 1);
  if (OWN_FOLDER.includes(node.text)) return '.';
  // Only ever followed by `..`, so any name will do.
  if (node.text === '__FILE__') return './file';
  if (node.type === 'string_content') return node.text;
  if (node.type === 'string' || node.type === 'interpolation')
    return joined(node.namedChildren.map(inner), '');
  if (node.type === 'binary' && field(node, 'operator')?.text === '+')
    return joined([field(node, 'left'), field(node, 'right')].map(inner), '');
  if (node.type !== 'call' || field(node, 'receiver')?.text !== 'File') return undefined;
  const parts = argumentsOf(node).map(inner);
  const method = field(node, 'method')?.text;
  if (method === 'join') return joined(parts, '/');
  return method === 'expand_path' ? joined(parts.toReversed(), '/') : undefined;
}

function isInMethod(node: Node): boolean {
  return [...ancestorsOf(node)].some(
    ({ type }) => type === 'method' || type === 'singleton_method',
  );
}

export function requiresIn(root: Node): Pick<FileFacts, 'imports' | 'computedImports'> {
  const imports: ImportFact[] = [];
  const computedImports: number[] = [];
  for (const call of root.descendantsOfType('call')) {
    const method = field(call, 'method')?.text ?? '';
    const position = LOADERS.get(method);
    if (position === undefined || (field(call, 'receiver')?.text ?? 'Kernel') !== 'Kernel')
      continue;
    const argument = argumentsOf(call)[position];
    const path = pathOf(argument);
    // Many classes have a `load` of their own.
    if (!argument || (method === 'load' && !path?.endsWith('.rb'))) continue;
    if (!path) {
      computedImports.push(lineOf(call));
      continue;
    }
    imports.push({
      ...loadFact(call, path),
      ...((method === 'require_relative' || path.startsWith('.')) && { via: 'path' }),
      ...((method === 'autoload' || isInMethod(call)) && { kind: 'deferred' }),
    });
  }
  return { imports, computedImports };
}
