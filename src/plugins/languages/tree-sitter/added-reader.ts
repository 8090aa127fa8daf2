import type { Node } from 'web-tree-sitter';
import type { Reader } from '../reader.ts';
import { requirePlainGrammar } from './foreign-grammar.ts';
import { field, loadGrammar } from './grammar.ts';
import { type Declared, readerOf } from './reader.ts';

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
      name:
        field(node, 'name') ?? node.namedChildren.find(({ type }) => type.endsWith('identifier')),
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
