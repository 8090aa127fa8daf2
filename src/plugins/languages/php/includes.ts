import type { Node } from 'web-tree-sitter';
import type { FileFacts, ImportFact } from '../facts.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { loadFact } from '../tree-sitter/reader.ts';

const INCLUDES = ['require', 'require_once', 'include', 'include_once'].map(
  (word) => `${word}_expression`,
);
const PATH_CONSTANTS = new Map([
  ['__DIR__', '.'],
  ['DIRECTORY_SEPARATOR', '/'],
]);
const MOST_PARTS = 20;

/** The value of a string without variables. */
export function plainString(node: Node | null | undefined): string | undefined {
  if (node?.type !== 'string' && node?.type !== 'encapsed_string') return undefined;
  const isPlain = node.namedChildren.every(
    ({ type }) => type === 'string_content' || type === 'escape_sequence',
  );
  return isPlain ? node.text.slice(1, -1).replaceAll('\\\\', '\\') : undefined;
}

export function argumentsOf(call: Node): (Node | null)[] {
  return field(call, 'arguments')?.namedChildren.map(({ lastNamedChild }) => lastNamedChild) ?? [];
}

/** A path with `.` for the file's own folder. Undefined where only running it would tell. */
function pathOf(node: Node | null | undefined, depth = 0): string | undefined {
  if (!node || depth > MOST_PARTS) return undefined;
  if (node.type === 'parenthesized_expression') return pathOf(node.firstNamedChild, depth + 1);
  if (node.type === 'name') return PATH_CONSTANTS.get(node.text);
  if (node.type === 'binary_expression' && field(node, 'operator')?.text === '.') {
    const parts = ['left', 'right'].map((side) => pathOf(field(node, side), depth + 1));
    return parts.includes(undefined) ? undefined : parts.join('');
  }
  if (node.type !== 'function_call_expression') return plainString(node);
  if (field(node, 'function')?.text.replace('\\', '') !== 'dirname') return undefined;
  const [inner, levels] = argumentsOf(node);
  const count = Number(levels?.text ?? 1);
  if (!(count >= 1 && count <= MOST_PARTS)) return undefined;
  if (inner?.text === '__FILE__') return `.${'/..'.repeat(count - 1)}`;
  const start = pathOf(inner, depth + 1);
  return start && start + '/..'.repeat(count);
}

/** Of `ROOT . '/lib/a.php'` and `base_path('lib/a.php')`, the part that is written out. */
function endingOf(include: Node): string | undefined {
  const strings = include.descendantsOfType(['string', 'encapsed_string']);
  const ending = plainString(strings.at(-1));
  return ending && /\w\.\w+$/.test(ending) ? ending.replace(/^\//, '') : undefined;
}

export function includesIn(root: Node): Pick<FileFacts, 'imports' | 'computedImports'> {
  const imports: ImportFact[] = [];
  const computedImports: number[] = [];
  for (const node of root.descendantsOfType(INCLUDES)) {
    const path = pathOf(node.firstNamedChild);
    const written = path ?? endingOf(node);
    if (written) imports.push({ ...loadFact(node, written, path === undefined), via: 'path' });
    else computedImports.push(lineOf(node));
  }
  return { imports, computedImports };
}
