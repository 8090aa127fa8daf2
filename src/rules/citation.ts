import type { Rule } from './rule.ts';
import { problemsInDocuments, verifyListed } from './shared/documents.ts';

export const rule: Rule = {
  judge: (change) => problemsInDocuments(change, 'citation'),
  warnings: async ({ head }) => (await verifyListed(head)).warnings,
};
