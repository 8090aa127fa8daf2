import { isDeepStrictEqual } from 'node:util';
import { isSeq, parse, parseDocument } from 'yaml';
import { isRecord } from '../../base/collections.ts';
import { END, START } from './shell.ts';

// Printing a parsed document again would reformat it, so our lines are put into the text, between
// markers.

type Data = Record<string, unknown>;

/** The keys of a YAML file. Undefined where it is no valid YAML, or holds something else. */
export function yamlData(text: string): Data | undefined {
  const document = parseDocument(text, { logLevel: 'silent' });
  if (document.errors.length > 0) return undefined;
  const data: unknown = document.toJS() ?? {};
  return isRecord(data) ? data : undefined;
}

/** One step of the file's own indentation, which a formatter would enforce. */
export function yamlIndent(text: string): string {
  const nested = text
    .split('\n')
    .find((line) => line.startsWith(' ') && !line.trimStart().startsWith('#'));
  return ' '.repeat(nested ? nested.length - nested.trimStart().length : 2);
}

/**
 * Adds keys at the top level. Undefined where the file is laid out so that lines cannot simply be
 * added.
 */
export function withYamlKeys(text: string, lines: readonly string[]): string | undefined {
  const data = yamlData(text);
  return (
    data &&
    verified(inserted(text, text.length, '', lines), { ...data, ...parse(lines.join('\n')) })
  );
}

/**
 * Adds an item, whose first line starts with `- `, to the list at a top-level key. Undefined as
 * above.
 */
export function withYamlItem(
  text: string,
  key: string,
  item: readonly string[],
): string | undefined {
  const data = yamlData(text);
  if (!data) return undefined;
  if (!(key in data))
    return withYamlKeys(text, [`${key}:`, ...item.map((line) => yamlIndent(text) + line)]);

  const list = parseDocument(text, { logLevel: 'silent' }).get(key, true);
  const items = data[key];
  if (!isSeq(list) || list.flow || !list.range || !Array.isArray(items)) return undefined;
  const [start, end] = list.range;
  const indent = ' '.repeat(start - (text.lastIndexOf('\n', start) + 1));
  const lastLineEnd = text.indexOf('\n', end - 1);
  const edited = inserted(text, lastLineEnd === -1 ? text.length : lastLineEnd + 1, indent, item);
  return verified(edited, { ...data, [key]: [...items, ...parse(item.join('\n'))] });
}

export function withoutYamlBlocks(text: string): string {
  const kept: string[] = [];
  let blockStart: number | undefined;
  for (const line of text.split(/(?<=\n)/)) {
    if (line.trim() === START) blockStart = kept.length;
    kept.push(line);
    if (line.trim() !== END || blockStart === undefined) continue;
    kept.length = blockStart;
    blockStart = undefined;
  }
  return kept.join('');
}

function inserted(text: string, at: number, indent: string, lines: readonly string[]): string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const before = text.slice(0, at);
  const gap = before === '' || before.endsWith('\n') ? '' : lineEnd;
  const block = [START, ...lines, END].map((line) => indent + line + lineEnd).join('');
  return before + gap + block + text.slice(at);
}

function verified(edited: string, expected: Data): string | undefined {
  return isDeepStrictEqual(yamlData(edited), expected) ? edited : undefined;
}
