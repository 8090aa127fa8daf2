import type { Rule } from './rule.ts';
import { denseWith, SUPPRESSING_COMMENT } from './shared/marks.ts';

const SUPPRESSION = {
  noun: 'suppressed check',
  pattern: SUPPRESSING_COMMENT,
  least: { lines: 8, share: 0.02 },
};

export const rule: Rule = { audit: (context) => denseWith(SUPPRESSION, context) };
