import {
  applyEdits,
  findNodeAtLocation,
  type JSONPath,
  modify,
  type Node,
  type ParseError,
  parse,
  parseTree,
  stripComments,
} from 'jsonc-parser';
import { isRecord } from '../../base/collections.ts';
import { ToolkitError } from '../../base/errors.ts';
import { lineFinder } from '../../base/text.ts';

export function refusal(problem: string): ToolkitError {
  return new ToolkitError(
    `${problem}.`,
    'Nothing was written. Correct the file and run the command again.',
  );
}

export function readJson(path: string, text: string): Record<string, unknown> {
  const errors: ParseError[] = [];
  const data: unknown = text.trim() === '' ? {} : parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) throw refusal(`${path}:${lineFinder(text)(errors[0].offset)} is not valid JSON`);
  if (!isRecord(data)) throw refusal(`${path} holds no object`);
  return data;
}

const USUAL_LINE_WIDTH = 80;
const TAB_WIDTH = 2;

/**
 * Sets a key, or adds an item at the end of a list. The rest of the text stays as it is, and what
 * is new is laid out as Prettier and Biome would. jsonc-parser's own edit spreads out short lists,
 * also those of the lines around it.
 */
export function withJsonValue(
  text: string,
  at: JSONPath,
  value: unknown,
  lineWidth = USUAL_LINE_WIDTH,
): string {
  const original = text.trim() === '' ? '{}\n' : text;
  // The first part of the path that the file lacks, or else all of it.
  const missing = at.findIndex(
    (_, depth) => nodeAt(original, at.slice(0, depth + 1)) === undefined,
  );
  const path = missing === -1 ? at : at.slice(0, missing + 1);
  const nested = at.slice(path.length).reduceRight(wrap, value);
  const existing = nodeAt(original, path);
  const edited = existing
    ? replaced(original, existing, stringify(nested))
    : appended(original, path, nested);

  let changed = nodeAt(edited, path);
  while (changed?.parent && !textAt(edited, changed.parent).includes('\n'))
    changed = changed.parent;
  return changed ? replaced(edited, changed, layOut(edited, changed, lineWidth)) : edited;
}

export function withoutJsonKey(text: string, at: JSONPath): string {
  return applyEdits(text, modify(text, at, undefined, {}));
}

function wrap(inner: unknown, step: string | number): unknown {
  return typeof step === 'number' ? [inner] : { [step]: inner };
}

/** A file is edited as Latin-1, which has no other way to hold these characters. */
function stringify(value: unknown): string {
  const asEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\u0100-\uffff]/g, asEscape);
}

function nodeAt(text: string, path: JSONPath): Node | undefined {
  const root = parseTree(text, [], { allowTrailingComma: true });
  return root && findNodeAtLocation(root, path);
}

function textAt(text: string, { offset, length }: Node): string {
  return text.slice(offset, offset + length);
}

function replaced(text: string, { offset, length }: Node, content: string): string {
  return text.slice(0, offset) + content + text.slice(offset + length);
}

function lineEndOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

/** What stands on a node's first line before it. */
function lineBefore(text: string, { offset }: Node): string {
  return text.slice(text.lastIndexOf('\n', offset) + 1, offset);
}

function indentAt(text: string, node: Node): string {
  return /^[ \t]*/.exec(lineBefore(text, node))?.[0] ?? '';
}

function indentStep(text: string): string {
  return /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
}

function appended(text: string, path: JSONPath, value: unknown): string {
  const parent = nodeAt(text, path.slice(0, -1));
  const key = path.at(-1);
  if (parent?.type !== (typeof key === 'string' ? 'object' : 'array'))
    throw refusal(`The JSON at ${path.slice(0, -1).join('.')} is not of the expected kind`);
  const entry =
    typeof key === 'string' ? `${stringify(key)}: ${stringify(value)}` : stringify(value);
  const last = parent.children?.at(-1);
  const afterLast = last ? last.offset + last.length : parent.offset + 1;
  // A comma and comments may stand between the last entry and the closing bracket.
  const tail = text.slice(afterLast, parent.offset + parent.length - 1).trimEnd();
  const hasTrailingComma = stripComments(tail).includes(',');
  const indent = last ? indentAt(text, last) : indentAt(text, parent) + indentStep(text);
  const gap = textAt(text, parent).includes('\n') ? lineEndOf(text) + indent : '';
  const addition = hasTrailingComma
    ? `${tail}${gap}${entry},`
    : `${last ? ',' : ''}${tail}${gap}${entry}`;
  return text.slice(0, afterLast) + addition + text.slice(afterLast + tail.length);
}

/**
 * Formatters leave an object spread out, and put a list of plain values on one line where it fits.
 */
function layOut(text: string, start: Node, lineWidth: number): string {
  const print = (node: Node, indent: string, before: string): string => {
    const children = node.children ?? [];
    const [key, value] = children;
    if (node.type === 'property' && key && value) {
      const label = `${textAt(text, key)}: `;
      return label + print(value, indent, before + label);
    }
    if (children.length === 0) return textAt(text, node);
    const inline = `[${children.map((child) => textAt(text, child)).join(', ')}]`;
    const isFollowed =
      node.parent?.type === 'property' && node.parent.parent?.children?.at(-1) !== node.parent;
    const width = `${before}${inline}${isFollowed ? ',' : ''}`.replaceAll(
      '\t',
      ' '.repeat(TAB_WIDTH),
    ).length;
    if (node.type === 'array' && children.every((child) => !child.children) && width <= lineWidth)
      return inline;

    const inner = indent + indentStep(text);
    const rows = children
      .map((child) => inner + print(child, inner, inner))
      .join(`,${lineEndOf(text)}`);
    const brackets = node.type === 'array' ? '[]' : '{}';
    return [brackets[0], rows, indent + brackets[1]].join(lineEndOf(text));
  };
  return print(start, indentAt(text, start), lineBefore(text, start));
}
