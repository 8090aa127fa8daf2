import type { Rule } from './rule.ts';
import { denseWith } from './shared/marks.ts';

const TODO = {
  noun: 'TODO or FIXME comment',
  pattern: /(\/\/|#|\/?\*)\s*(TODO|FIXME|HACK|XXX)\b/,
  least: { lines: 5, share: 0.01 },
};

export const rule: Rule = { audit: (context) => denseWith(TODO, context) };
