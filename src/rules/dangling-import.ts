import type { Rule } from './rule.ts';
import { brokenImports } from './shared/broken-imports.ts';

export const rule: Rule = {
  judge: async (change, terms) => (await brokenImports(change, terms)).dangling,
};
