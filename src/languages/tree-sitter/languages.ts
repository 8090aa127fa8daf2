import type { Node } from 'web-tree-sitter';
import type { GrammarDialect } from '../dialects.ts';
import type { Reader } from '../reader.ts';
import { c } from './c.ts';
import { csharp } from './csharp.ts';
import { requirePlainGrammar } from './foreign-grammar.ts';
import { go } from './go.ts';
import { builtInGrammar, field, loadGrammar } from './grammar.ts';
import { java } from './java.ts';
import { type Declared, type LanguageRules, readerOf } from './language.ts';
import { php } from './php.ts';
import { ruby } from './ruby.ts';
import { rust } from './rust.ts';

const RULES: Record<GrammarDialect, LanguageRules> = { go, rust, java, c, cpp: c, c_sharp: csharp, ruby, php };

export async function builtInReader(dialect: GrammarDialect): Promise<Reader> {
  return readerOf(await builtInGrammar(dialect), RULES[dialect]);
}

const USUAL_KINDS = [
  'function',
  'method',
  'class',
  'interface',
  'object',
  'struct',
  'enum',
  'trait',
  'protocol',
  'module',
];

/** For a grammar from the config. Most name their nodes like `function_declaration`. */
export async function addedReader(wasm: Uint8Array): Promise<Reader> {
  requirePlainGrammar(wasm);
  const declare =
    (kind: string) =>
    (node: Node): Declared => ({
      kind,
      name: field(node, 'name') ?? node.namedChildren.find(({ type }) => type.endsWith('identifier')),
    });
  const declarations = USUAL_KINDS.flatMap((kind) =>
    ['declaration', 'definition', 'item'].map((suffix) => [`${kind}_${suffix}`, declare(kind)]),
  );
  return readerOf(await loadGrammar(wasm), {
    declarations: Object.fromEntries(declarations),
    isPublic: () => true,
    branches: [],
  });
}
