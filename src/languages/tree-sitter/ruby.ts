import { field } from './grammar.ts';
import type { LanguageRules } from './language.ts';

export const ruby: LanguageRules = {
  declarations: {
    class: 'class',
    module: 'module',
    method: 'function',
    singleton_method: 'method',
    assignment: (node) =>
      field(node, 'left')?.type === 'constant' ? { kind: 'constant', name: field(node, 'left') } : undefined,
  },
  isPublic: () => true,
  branches: [
    'if',
    'elsif',
    'unless',
    'if_modifier',
    'unless_modifier',
    'while',
    'until',
    'for',
    'when',
    'rescue',
    'conditional',
  ],
};
