import type { Node } from 'web-tree-sitter';
import type { ImportFact } from '../facts.ts';
import type { Reader } from '../reader.ts';
import { ancestorsOf, builtInGrammar, field } from '../tree-sitter/grammar.ts';
import { firstMentions, type LanguageRules, loadFact, readerOf } from '../tree-sitter/reader.ts';

/** `a::{b, c::*}` as `a::b` and `a::c`. */
function usedPaths(node: Node | undefined): string[] {
  if (!node || node.type.includes('comment')) return [];
  if (node.type === 'use_list') return node.namedChildren.flatMap(usedPaths);
  if (node.type === 'use_as_clause') return usedPaths(field(node, 'path'));
  if (node.type !== 'scoped_use_list') return [node.text.replace(/\s|::\*$/g, '')];
  const prefix = field(node, 'path')?.text;
  return usedPaths(field(node, 'list')).map((path) =>
    prefix ? `${prefix}::${path}`.replace(/::(self|\*)$/, '') : path,
  );
}

/** A path as seen from the file, where it is written inside `mod a { … }`. */
function fromFile(node: Node, path: string): string {
  const inline = [...ancestorsOf(node)]
    .filter(({ type }) => type === 'mod_item')
    .map((module) => field(module, 'name')?.text ?? '')
    .reverse();
  const parts = path.split('::');
  if (inline.length === 0 || (parts[0] !== 'self' && parts[0] !== 'super')) return path;
  if (parts[0] === 'self') parts.shift();
  for (; parts[0] === 'super' && inline.length > 0; parts.shift()) inline.pop();
  return (parts[0] === 'super' ? parts : ['self', ...inline, ...parts]).join('::');
}

function moduleFile(node: Node): ImportFact {
  let attribute: string | undefined;
  for (
    let above = node.previousNamedSibling;
    above && /^attribute_item$|comment$/.test(above.type);
    above = above.previousNamedSibling
  ) {
    attribute ??= /^#\[path\s*=\s*"(.*)"\]$/.exec(above.text)?.[1];
  }
  return attribute
    ? { ...loadFact(node, attribute), via: 'path' }
    : loadFact(
        node,
        `mod ${fromFile(node, `self::${field(node, 'name')?.text}`).slice('self::'.length)}`,
      );
}

const RULES: LanguageRules = {
  declarations: {
    function_item: 'function',
    function_signature_item: 'function',
    struct_item: 'struct',
    union_item: 'struct',
    enum_item: 'enum',
    trait_item: 'trait',
    impl_item: (node) => ({
      kind: 'impl',
      name: field(node, 'type')?.descendantsOfType('type_identifier')[0] ?? field(node, 'type'),
    }),
    type_item: 'type',
    const_item: 'constant',
    static_item: 'variable',
    mod_item: 'module',
    macro_definition: 'macro',
  },
  isPublic: (node) => node.firstChild?.type === 'visibility_modifier',
  branches: ['if_expression', 'for_expression', 'while_expression', 'loop_expression', 'match_arm'],
  imports(root) {
    const modules = root
      .descendantsOfType('mod_item')
      .filter((node) => !field(node, 'body'))
      .map(moduleFile);
    const uses = root
      .descendantsOfType('use_declaration')
      .flatMap((node) =>
        usedPaths(field(node, 'argument')).map((path) => loadFact(node, fromFile(node, path))),
      );
    // Code may also name a module in full, with no `use`.
    const named = root
      .descendantsOfType(['scoped_identifier', 'scoped_type_identifier'])
      .filter(
        (node) =>
          !/^(scoped_|use_)/.test(node.parent?.type ?? '') && /^[a-z]\w*(::\w+)+$/.test(node.text),
      )
      .map((node) => loadFact(node, fromFile(node, node.text), true));
    return firstMentions([...modules, ...uses, ...named]);
  },
};

export async function rustReader(): Promise<Reader> {
  return readerOf(await builtInGrammar('rust'), RULES);
}
