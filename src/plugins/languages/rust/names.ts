import type { Node } from 'web-tree-sitter';
import type { DeclaredName, NameFacts, Opening, Reference } from '../name-facts.ts';
import { noNames } from '../names.ts';
import { ancestorsOf, field, lineOf } from '../tree-sitter/grammar.ts';
import { childOfType, type Place, walk } from '../tree-sitter/walk.ts';
import { attributesOf, fromFile, moduleFile, usedPaths } from './paths.ts';
import { EXPORTED, IMPL, MACRO_USE, MEMBER, MODULE_AT, TRAIT_OBJECT } from './spelling.ts';

const ITEMS = /^(function|function_signature|struct|union|enum|trait|type|const|static)_item$/;
const PATHS = ['identifier', 'type_identifier', 'scoped_identifier', 'scoped_type_identifier'];
const PLAIN_PATH = /^(::)?[\p{L}\w#]+(::[\p{L}\w#]+)*$/u;
const TOKEN_LISTS = ['token_tree', 'token_repetition'];
const HOLD_MEMBERS = ['impl_item', 'trait_item', 'function_item'];

function referenceTo(node: Node, path = node.text): Reference {
  return { name: fromFile(node, path), line: lineOf(node) };
}

/** The path in `&a::B<C>`. */
function headOf(type: Node | undefined): Node | undefined {
  let head = type;
  while (head && !PATHS.includes(head.type)) head = field(head, 'type') ?? field(head, 'trait');
  return head;
}

function itemOf(node: Node): DeclaredName {
  const declared = { name: field(node, 'name')?.text ?? '', line: lineOf(node) };
  if (node.type !== 'trait_item') return declared;
  const members = (field(node, 'body')?.namedChildren ?? []).flatMap(
    (item) => field(item, 'name')?.text ?? [],
  );
  return { ...declared, role: 'abstract', members };
}

function implOf(node: Node): DeclaredName {
  const line = lineOf(node);
  const heads = [field(node, 'type'), field(node, 'trait')].map(headOf);
  return {
    name: IMPL,
    line,
    bases: heads.map((head) => (head ? referenceTo(head) : { name: '', line })),
  };
}

/**
 * One that no other file can see is left out, since tests often shadow `assert_eq!` and its like.
 */
function macroOf(node: Node, isInItem: boolean): DeclaredName[] {
  const name = `${field(node, 'name')?.text}!`;
  const line = lineOf(node);
  const has = (item: Node, word: string): boolean =>
    attributesOf(item).some((text) => text.startsWith(`#[${word}`));
  if (has(node, 'macro_export'))
    return [name, EXPORTED + name].map((each) => ({ name: each, line }));
  const isShutIn = [...ancestorsOf(node)].some(
    (above) => above.type === 'mod_item' && !has(above, 'macro_use'),
  );
  return isInItem || isShutIn ? [] : [{ name, line }];
}

function moduleOpenings(node: Node, as: string): Opening[] {
  // The items of an inline module count as the file's own.
  if (field(node, 'body')) return [{ path: 'self', as }];
  const { specifier, via } = moduleFile(node);
  const module = { path: via === 'path' ? MODULE_AT + specifier : specifier, as };
  const lendsMacros = attributesOf(node).some((text) => text.includes('macro_use'));
  return lendsMacros ? [module, { path: as, as: MACRO_USE }] : [module];
}

/** The arguments of a macro are not parsed, so paths are put together from their tokens. */
function pathsAmong(tokens: Node): Reference[] {
  const paths: Reference[] = [];
  const all = tokens.children;
  all.forEach((start, at) => {
    const before = all[at - 1]?.type;
    if (before === '::' || !(start.type === 'identifier' || all[at + 1]?.type === '::')) return;
    let path = start.text.replace('$crate', 'crate');
    let end = at;
    for (; all[end + 1]?.type === '::' && all[end + 2]?.isNamed; end += 2)
      path += `::${all[end + 2]?.text}`;
    if (all[end + 1]?.type === ':' || !PLAIN_PATH.test(path)) return;
    if (before === '.') paths.push({ name: MEMBER + path, line: lineOf(start) });
    else paths.push(referenceTo(start, all[end + 1]?.type === '!' ? `${path}!` : path));
  });
  return paths;
}

function isBinding({ role, parentType }: Place): boolean {
  return role === 'pattern' && (parentType === 'let_declaration' || parentType === 'parameter');
}

/** A macro is declared and mentioned with its `!`. */
export function rustNames(root: Node): NameFacts {
  const { declares, uses, opens } = noNames();
  const locals = new Set<string>();

  function addUse(node: Node): void {
    const isPassedOn = childOfType(node, 'visibility_modifier') !== undefined;
    for (const opening of usedPaths(field(node, 'argument'))) {
      opens.push({ ...opening, path: fromFile(node, opening.path) });
      if (opening.as)
        uses.push({
          ...referenceTo(node, opening.path),
          ...(isPassedOn && { isUnused: true, scope: 'use' }),
        });
    }
  }

  function mention(node: Node, place: Place): void {
    if (isBinding(place) && !/^\p{Lu}/u.test(node.text)) locals.add(node.text);
    else if (place.role === 'macro') uses.push(referenceTo(node, `${node.text}!`));
    else if (place.role === 'function' || place.type !== 'identifier' || !locals.has(node.text))
      uses.push(referenceTo(node));
    // `Type::method()` may call a trait's.
    if (place.type === 'scoped_identifier')
      uses.push({ name: MEMBER + field(node, 'name')?.text, line: lineOf(node) });
  }

  walk(root, false, (node, place, isInItem) => {
    const { type, role, parentType } = place;
    if (type === 'use_declaration') return void addUse(node);
    if (type === 'visibility_modifier' || type === 'lifetime') return undefined;
    if (PATHS.includes(type)) {
      if (role === 'name' && parentType !== 'struct_expression') return undefined;
      if (TOKEN_LISTS.includes(parentType)) return undefined;
      return PLAIN_PATH.test(node.text) ? void mention(node, place) : isInItem;
    }
    const name = (): string => field(node, 'name')?.text ?? '';
    if (TOKEN_LISTS.includes(type)) for (const path of pathsAmong(node)) uses.push(path);
    else if (type === 'field_identifier')
      uses.push({ name: MEMBER + node.text, line: lineOf(node) });
    else if (type === 'mod_item') opens.push(...moduleOpenings(node, name()));
    else if (type === 'extern_crate_declaration')
      opens.push({ path: `::${name()}`, as: field(node, 'alias')?.text ?? name() });
    else if (type === 'macro_definition') declares.push(...macroOf(node, isInItem));
    else if (type === 'impl_item') declares.push(implOf(node));
    else if (type === 'dynamic_type')
      uses.push({ ...referenceTo(headOf(node) ?? node), scope: TRAIT_OBJECT });
    else if (ITEMS.test(type) && !isInItem) declares.push(itemOf(node));
    return isInItem || HOLD_MEMBERS.includes(type);
  });
  // A module's children see even its private names.
  return { declares, uses, opens: opens.map((opening) => ({ ...opening, isShared: true })) };
}
