import { loadOnNeed, packageFile } from './load.ts';
import type * as tokenizer from './tokenizer.ts';

/** By the o200k_base encoding, whose table loads at the first call. */
export function countTokens(text: string): number {
  return loadOnNeed<typeof tokenizer>(packageFile('dist/tokenizer.cjs')).countTokens(text);
}
