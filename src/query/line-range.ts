import { ToolkitError } from '../base/errors.ts';
import { count } from '../base/wording.ts';

export const LINE_RANGE = /L?(\d+)(?:-L?(\d+))?$/;

/** Reads `L10-L14`, `10-14` or `L10`. Undefined for anything else. */
export function lineRange(
  written: string,
  path: string,
  length: number,
): [number, number] | undefined {
  const match = LINE_RANGE.exec(written);
  if (match?.index !== 0) return undefined;
  const first = Number(match[1]);
  const last = Number(match[2] ?? match[1]);
  if (first >= 1 && first <= last && first <= length) return [first, Math.min(last, length)];
  throw new ToolkitError(
    `${path} has no lines ${written}.`,
    `It has ${count(length, 'line')}, counted from 1.`,
  );
}
