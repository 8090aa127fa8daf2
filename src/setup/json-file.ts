import { applyEdits, type JSONPath, modify, type ParseError, parse } from 'jsonc-parser';
import { isRecord } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { lineFinder } from '../base/text.ts';

export function refusal(problem: string): ToolkitError {
  return new ToolkitError(`${problem}.`, 'Nothing was written. Correct the file and run the command again.');
}

export function readJson(path: string, text: string): Record<string, unknown> {
  const errors: ParseError[] = [];
  const data: unknown = text.trim() === '' ? {} : parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) throw refusal(`${path}:${lineFinder(text)(errors[0].offset)} is not valid JSON`);
  if (!isRecord(data)) throw refusal(`${path} holds no object`);
  return data;
}

/** Keeps the comments and the indentation of the rest. */
export function withJsonValue(text: string, at: JSONPath, value: unknown): string {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length };
  const original = text.trim() === '' ? '{}\n' : text;
  return applyEdits(original, modify(original, at, value, { isArrayInsertion: true, formattingOptions }));
}
