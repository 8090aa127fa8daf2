// Built as a file of its own, with the one table that is needed: the package holds all tables, in
// 50 MB.
import { countTokens as count } from 'gpt-tokenizer/encoding/o200k_base';

/**
 * Merging takes quadratic time in the length of a word, and counting a long one in parts errs only
 * upward.
 */
const LONG_RUN = /(\S{400}|\s{400})/;

export function countTokens(text: string): number {
  return text
    .split(LONG_RUN)
    .reduce((sum, part) => sum + count(part, { disallowedSpecial: new Set() }), 0);
}
