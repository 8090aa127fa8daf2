import { anyOf } from '../base/text.ts';
import type { Rule } from './rule.ts';
import { denseWith } from './shared/marks.ts';

const SUPPRESSION = {
  noun: 'suppressed check',
  pattern: anyOf([
    /\/[/*]\s*(eslint-disable|biome-ignore|nolint)/,
    /\/[/*]\s*@ts-(ignore|expect-error|nocheck)/,
    /#\s*(noqa|type: ignore|pylint: disable)/,
  ]),
  least: { lines: 8, share: 0.02 },
};

export const rule: Rule = { audit: (context) => denseWith(SUPPRESSION, context) };
