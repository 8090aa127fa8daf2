import type { Rule } from './rule.ts';
import { problemsInDocuments } from './shared/documents.ts';

export const rule: Rule = { judge: (change) => problemsInDocuments(change, 'claim') };
