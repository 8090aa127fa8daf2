import type { Node } from 'web-tree-sitter';
import type { Embed, FileFacts, ImportFact } from '../facts.ts';
import { mergedNames, type Part } from '../names.ts';
import { field, lineOf, type WithTree } from '../tree-sitter/grammar.ts';
import { firstMentions, loadFact } from '../tree-sitter/reader.ts';
import { childOfType } from '../tree-sitter/walk.ts';
import { rustNames } from './names.ts';
import { fromFile, moduleFile, usedPaths } from './paths.ts';

const EMBEDDING = ['include_str', 'include_bytes', 'include'];
/** Also `#[tokio::test]`, `#[rstest]` and `#[test_case(…)]`. */
const TEST_ATTRIBUTE = /^#\[\s*(\w+::)*(test|rstest|test_case|quickcheck|wasm_bindgen_test)\b/;
const ITEM_WORDS = [
  'mod',
  'use',
  'fn',
  'struct',
  'enum',
  'trait',
  'impl',
  'type',
  'const',
  'static',
];
const DEEPEST_MACRO = 4;

function importsIn(root: Node): ImportFact[] {
  const modules = root
    .descendantsOfType('mod_item')
    .filter((node) => !field(node, 'body'))
    .map(moduleFile);
  const uses = root.descendantsOfType('use_declaration').flatMap((node) =>
    usedPaths(field(node, 'argument')).map(({ path }) => ({
      ...loadFact(node, fromFile(node, path)),
      // Passing a name on runs nothing. Whoever uses it gets an edge to its declaration.
      ...(childOfType(node, 'visibility_modifier') && { kind: 'type' as const }),
    })),
  );
  // Code may also name a module in full, with no `use`.
  const named = root
    .descendantsOfType(['scoped_identifier', 'scoped_type_identifier'])
    .filter(
      (node) =>
        /^[a-z]\w*(::\w+)+$/.test(node.text) && !/^(scoped_|use_)/.test(node.parent?.type ?? ''),
    )
    .map((node) => loadFact(node, fromFile(node, node.text), true));
  return [...modules, ...uses, ...named];
}

/** Macros such as `cfg_if!` wrap whole items, which the grammar leaves as tokens. */
function itemsInMacros(root: Node): Node[] {
  const holdsItems = (tokens: Node): boolean =>
    tokens.children.some(({ type }) => ITEM_WORDS.includes(type));
  const outermost = (tokens: Node): Node[] => {
    if (holdsItems(tokens)) return [tokens];
    return tokens.namedChildren
      .filter(({ type, firstChild }) => type === 'token_tree' && firstChild?.type === '{')
      .filter(holdsItems);
  };
  return root.descendantsOfType('macro_invocation').flatMap((call) => {
    const tokens = childOfType(call, 'token_tree');
    return tokens?.firstChild?.type === '{' ? outermost(tokens) : [];
  });
}

function partsOf(root: Node, withTree: WithTree, depth: number): Part[] {
  const imports = importsIn(root);
  const own: Part = {
    // The index lists only what stands outside macros.
    imports: depth === 0 ? imports : imports.map((fact) => ({ ...fact, optional: true })),
    names: rustNames(root),
    holdsTests: root
      .descendantsOfType('attribute_item')
      .some(({ text }) => TEST_ATTRIBUTE.test(text)),
  };
  const wrapped = (depth < DEEPEST_MACRO ? itemsInMacros(root) : []).flatMap((tokens) => {
    const onItsLines = '\n'.repeat(tokens.startPosition.row) + tokens.text.slice(1, -1);
    return withTree(onItsLines, (inner) => partsOf(inner, withTree, depth + 1));
  });
  return [own, ...wrapped];
}

function embedsIn(root: Node): Embed[] {
  return root.descendantsOfType('identifier').flatMap((word) => {
    const tokens =
      EMBEDDING.includes(word.text) && word.nextSibling?.type === '!'
        ? word.nextNamedSibling
        : null;
    const [first, ...rest] =
      tokens?.descendantsOfType('string_content').map(({ text }) => text) ?? [];
    if (first === undefined || first === 'OUT_DIR') return [];
    const line = lineOf(word);
    if (first === 'CARGO_MANIFEST_DIR') return [{ path: rest.join(''), line }];
    return [{ path: [first, ...rest].join(''), line }];
  });
}

export function rustFacts(root: Node, withTree: WithTree): Partial<FileFacts> {
  const parts = partsOf(root, withTree, 0);
  const embeds = embedsIn(root);
  return {
    imports: firstMentions(parts.flatMap(({ imports }) => imports)).sort((a, b) => a.line - b.line),
    names: mergedNames(parts.map(({ names }) => names)),
    ...(embeds.length > 0 && { embeds }),
    ...(parts.some(({ holdsTests }) => holdsTests) && { holdsTests: true }),
  };
}
