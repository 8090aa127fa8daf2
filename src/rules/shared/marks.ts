import { anyOf } from '../../base/text.ts';
import { count } from '../../base/wording.ts';
import { splitLines } from '../../code/texts.ts';
import type { Problem } from '../rule.ts';
import type { AuditContext } from './audit-context.ts';
import { risk } from './risk.ts';

export const SUPPRESSING_COMMENT = anyOf([
  /\/[/*]\s*(eslint-disable|biome-ignore|nolint)/,
  /\/[/*]\s*@ts-(ignore|expect-error|nocheck)/,
  /#\s*(noqa|type: ignore|pylint: disable)/,
]);

interface Mark {
  noun: string;
  pattern: RegExp;
  /** How many marked lines a file needs, and what share of all its lines they must be. */
  least: { lines: number; share: number };
}

/** The files that are dense with one kind of comment. */
export function denseWith(
  { noun, pattern, least }: Mark,
  { product, texts }: AuditContext,
): Problem[] {
  return [...product].flatMap((path) => {
    const lines = splitLines(texts.get(path) ?? '');
    const marked = lines.flatMap((text, at) =>
      pattern.test(text) ? [{ path, line: at + 1 }] : [],
    );
    if (marked.length < least.lines || marked.length < lines.length * least.share) return [];
    const message = `${path} has ${count(marked.length, noun)} in ${count(lines.length, 'line')}.`;
    return risk([path], message, marked.slice(0, 3));
  });
}
