import { type Document, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import type { z } from 'zod';
import { isRecord } from '../../base/collections.ts';
import { errorMessage, ToolkitError } from '../../base/errors.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { nearest } from '../../base/suggest.ts';
import { lineFinder } from '../../base/text.ts';
import type { Config, RuleIds } from './config.ts';
import { configJsonSchema, configSchema } from './schema.ts';

type KeyPath = readonly PropertyKey[];
type Mistake = { at: KeyPath; message: string };

const MISTAKES_SHOWN = 10;

export function parseConfig(text: string, ruleIds: RuleIds): Config {
  const lineAt = lineFinder(text);
  const document = parseDocument(text, { prettyErrors: false, merge: true });
  const [syntaxError] = document.errors;
  if (syntaxError) throw notYaml(lineAt(syntaxError.pos[0]), syntaxError.message);
  let data: unknown;
  try {
    data = withoutEmptyValues(document.toJS() ?? {});
  } catch (error) {
    // An unquoted `**/x` reads as an alias, which fails only here.
    throw notYaml(lineAt(Math.max(0, text.search(/(?<=[\s[,])\*/))), errorMessage(error));
  }

  const result = configSchema(ruleIds).safeParse(data, { reportInput: true });
  const mistakes = result.success
    ? [...layerMistakes(result.data), ...acceptMistakes(result.data)]
    : result.error.issues.flatMap((issue) => explain(issue, ruleIds));
  if (result.success && mistakes.length === 0) return result.data;
  const lines = mistakes
    .map(({ at, message }) => ({ line: lineAt(offsetOf(document, at)), message }))
    .sort((a, b) => a.line - b.line)
    .slice(0, MISTAKES_SHOWN)
    .map(({ line, message }) => `${CONFIG_FILE}:${line}: ${message}`);
  throw new ToolkitError(
    lines.join('\n'),
    'Correct the config. Every key is in docs/config.md of freshness-toolkit.',
  );
}

function notYaml(line: number, reason: string): ToolkitError {
  return new ToolkitError(
    `${CONFIG_FILE}:${line}: this is not valid YAML. ${reason}`,
    'Indent with spaces, and put quotes around text that starts with *, ! or @.',
  );
}

/** A key whose lines are all commented out holds null, and means the default. */
function withoutEmptyValues(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(withoutEmptyValues);
  if (!isRecord(data)) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, withoutEmptyValues(value ?? undefined)]),
  );
}

function explain(issue: z.core.$ZodIssue, ruleIds: RuleIds): Mistake[] {
  const at = issue.path;
  const name =
    at.length > 0
      ? `"${at
          .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
          .join('')
          .slice(1)}"`
      : 'the config';
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({
      at: [...at, key],
      message: `unknown key "${key}". The nearest valid key is "${nearest(key, keysAt(at, ruleIds))}".`,
    }));
  }
  if (issue.input === undefined) return [{ at, message: `${name} is missing.` }];
  if (issue.code === 'invalid_value') {
    return [
      {
        at,
        message: `${name} must be one of ${issue.values.join(', ')}, not ${JSON.stringify(issue.input)}.`,
      },
    ];
  }
  if (issue.code === 'invalid_type') {
    if (isQuotedValue(issue.input, issue.expected))
      return [
        {
          at,
          message: `${name} is in quotes, which makes it text. Write ${issue.input} without them.`,
        },
      ];
    const expected = PLAIN_TYPES[issue.expected] ?? `a ${issue.expected}`;
    return [
      {
        at,
        message: `${name} must be ${expected}, not ${JSON.stringify(issue.input).slice(0, 60)}.`,
      },
    ];
  }
  if (issue.code === 'too_small') {
    return [
      {
        at,
        message: `${name} must ${issue.origin === 'number' ? `be at least ${issue.minimum}` : 'not be empty'}.`,
      },
    ];
  }
  return [{ at, message: `${name}: ${issue.message}.` }];
}

function isQuotedValue(input: unknown, expected: string): boolean {
  if (typeof input !== 'string') return false;
  if (expected === 'boolean') return input === 'true' || input === 'false';
  return expected === 'number' && /^\d+$/.test(input);
}

const PLAIN_TYPES: Record<string, string> = {
  array: 'a list',
  object: 'a set of keys and values',
  record: 'a set of keys and values',
  string: 'text',
  int: 'a whole number',
  boolean: 'true or false',
};

function keysAt(path: KeyPath, ruleIds: RuleIds): string[] {
  type Shape = { properties?: Record<string, Shape>; items?: Shape } | undefined;
  let shape = configJsonSchema(ruleIds) as Shape;
  for (const key of path)
    shape = typeof key === 'number' ? shape?.items : shape?.properties?.[String(key)];
  return Object.keys(shape?.properties ?? {}).filter((key) => key !== '$schema');
}

function layerMistakes({ layers }: Config): Mistake[] {
  const names = layers.map((layer) => layer.name);
  return layers.flatMap((layer, position) => {
    const mistakes: Mistake[] = [];
    if (names.indexOf(layer.name) < position) {
      mistakes.push({
        at: ['layers', position, 'name'],
        message: `there is already a layer named "${layer.name}".`,
      });
    }
    for (const [item, name] of layer.mayImport.entries()) {
      if (names.includes(name)) continue;
      const message = `there is no layer "${name}". The nearest is "${nearest(name, names)}".`;
      mistakes.push({ at: ['layers', position, 'mayImport', item], message });
    }
    return mistakes;
  });
}

function acceptMistakes({ accept }: Config): Mistake[] {
  return accept.flatMap(({ rule, through }, position) =>
    through === undefined || rule === 'cycle'
      ? []
      : { at: ['accept', position, 'through'], message: '"through" is only for the rule cycle.' },
  );
}

/** Where the deepest part of `path` that exists is written. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    const written = isSeq(node) ? node.items[Number(key)] : pair?.key;
    if (!isNode(written)) break;
    offset = written.range?.[0] ?? offset;
    node = pair ? pair.value : written;
  }
  return offset;
}
