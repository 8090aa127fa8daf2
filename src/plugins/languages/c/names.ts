import type { Node } from 'web-tree-sitter';
import type { NameFacts } from '../name-facts.ts';
import { firstReferences, noNames } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { hasWord, walk } from '../tree-sitter/walk.ts';

const CLASSES = ['class_specifier', 'struct_specifier'];
const WORD = /[A-Za-z_]\w*/g;

/** What a declarator names, and whether that is a function. */
function bottomOf(declarator: Node): { name: Node; isFunction: boolean } {
  let name = declarator;
  let isFunction = false;
  while (name.type.endsWith('declarator')) {
    const inner = field(name, 'declarator') ?? name.lastNamedChild;
    if (!inner) break;
    // In `(*f)(void)` the pointer comes last, and makes it a variable.
    if (name.type !== 'parenthesized_declarator') isFunction = name.type === 'function_declarator';
    name = inner;
  }
  return { name, isFunction };
}

/**
 * As a linker sees a file: what it defines for others, and the words that it leaves open. A class
 * is `hollow`, and a member that is defined outside it has that class among its `bases`.
 */
export function cNames(root: Node): NameFacts {
  const names = noNames();
  const own = new Set<string>();
  const declarators = new Set<number>();

  function declare(node: Node, declarator: Node, isLocal: boolean): void {
    const { name, isFunction } = bottomOf(declarator);
    declarators.add(name.id);
    const isPromise = node.type === 'declaration' && (isFunction || hasWord(node, 'extern'));
    if (isPromise) return;
    const parts = name.text.replace(/<.*>/s, '').split('::');
    const last = parts.at(-1) ?? '';
    const owner = parts.at(-2);
    const line = lineOf(name);
    if (!owner) own.add(last);
    if (isLocal || hasWord(node, 'static') || name.type === 'field_identifier') return;
    names.declares.push({ name: last, line, ...(owner && { bases: [{ name: owner, line }] }) });
  }

  walk(root, false, (node, { type }, isLocal) => {
    if (declarators.has(node.id)) return undefined;
    if (
      type === 'function_definition' ||
      type === 'declaration' ||
      type === 'parameter_declaration'
    ) {
      for (const declarator of node.childrenForFieldName('declarator'))
        declare(node, declarator, isLocal || type === 'parameter_declaration');
    } else if (CLASSES.includes(type) && field(node, 'body')) {
      const name = field(node, 'name')?.text;
      if (name) names.declares.push({ name, line: lineOf(node), role: 'hollow' });
    } else if (type === 'identifier' || type === 'preproc_arg') {
      // The grammar leaves the body of a macro as text.
      for (const name of node.text.match(WORD) ?? []) names.uses.push({ name, line: lineOf(node) });
    }
    return isLocal || type === 'compound_statement' || type === 'field_declaration_list';
  });
  return { ...names, uses: firstReferences(names.uses).filter(({ name }) => !own.has(name)) };
}
