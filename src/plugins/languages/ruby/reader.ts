import type { Reader } from '../reader.ts';
import { builtInGrammar, field } from '../tree-sitter/grammar.ts';
import type { LanguageRules } from '../tree-sitter/reader.ts';
import { readerOf } from '../tree-sitter/reader.ts';
import { rubyConstants } from './constants.ts';
import { rubyNames } from './names.ts';
import { requiresIn } from './requires.ts';

const RULES: LanguageRules = {
  declarations: {
    class: 'class',
    module: 'module',
    method: 'function',
    singleton_method: 'method',
    assignment: (node) =>
      field(node, 'left')?.type === 'constant'
        ? { kind: 'constant', name: field(node, 'left') }
        : undefined,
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
  more: (root) => ({ ...requiresIn(root), names: rubyNames(root) }),
  constants: rubyConstants,
};

export async function rubyReader(): Promise<Reader> {
  return readerOf(await builtInGrammar('ruby'), RULES);
}
