import type { Node } from 'web-tree-sitter';
import type { FileFacts } from '../facts.ts';
import type { DeclaredName, Opening } from '../name-facts.ts';
import { firstReferences, noNames, qualified } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { childOfType, hasWord, type Place, walk } from '../tree-sitter/walk.ts';

const TYPES = /^(class|interface|enum|record|annotation_type)_declaration$/;
const BASE_LISTS = ['superclass', 'super_interfaces', 'extends_interfaces'];
const NAMES = [
  'identifier',
  'type_identifier',
  'scoped_identifier',
  'scoped_type_identifier',
  'field_access',
];
const DOTTED = /^[\p{L}\w$]+(\s*\.\s*[\p{L}\w$]+)*$/u;
const TEST_ANNOTATIONS = ['Test', 'ParameterizedTest', 'RepeatedTest', 'TestFactory'];
const TEST_CLIENTS = [
  'MockMvc',
  'MockMvcTester',
  'TestRestTemplate',
  'WebTestClient',
  'RestAssured',
];

function basesOf(type: Node): Node[] {
  return type.namedChildren
    .filter((child) => BASE_LISTS.includes(child.type))
    .flatMap((list) => (childOfType(list, 'type_list') ?? list).namedChildren)
    .map((base) => (base.type === 'generic_type' ? (base.firstNamedChild ?? base) : base));
}

function openingOf(statement: Node): Opening {
  const path = childOfType(statement, 'identifier', 'scoped_identifier')?.text ?? '';
  return childOfType(statement, 'asterisk') ? { path } : { path, as: path.split('.').at(-1) ?? '' };
}

/** A plain word in an expression is a variable, unless something is taken from it. */
function mayNameType({ type, role, parentType }: Place): boolean {
  if (type !== 'identifier') return true;
  return (
    role === 'object' ||
    parentType.endsWith('annotation') ||
    parentType === 'method_reference' ||
    parentType === 'record_pattern'
  );
}

export function javaFacts(root: Node): Partial<FileFacts> {
  const names = noNames();
  const inBaseLists = new Set<number>();
  let holdsTests = false;

  function declaredBy(node: Node, scope: string): DeclaredName {
    const name = field(node, 'name') ?? node;
    const bases = basesOf(node);
    for (const { id } of bases) inBaseLists.add(id);
    const isAbstract =
      node.type === 'interface_declaration' || hasWord(childOfType(node, 'modifiers'), 'abstract');
    return {
      name: qualified('.', scope, name.text),
      line: lineOf(name),
      bases: bases.map((base) => ({ name: base.text, line: lineOf(base), scope })),
      ...(isAbstract && { role: 'abstract' }),
    };
  }

  const statement = childOfType(root, 'package_declaration');
  const ownPackage = statement ? openingOf(statement).path : '';
  names.opens.push({ path: ownPackage });
  walk(root, ownPackage, (node, place, scope) => {
    if (place.type === 'import_declaration') return void names.opens.push(openingOf(node));
    if (TYPES.test(place.type)) {
      const declared = declaredBy(node, scope);
      names.declares.push(declared);
      return declared.name;
    }
    if (!NAMES.includes(place.type) || !DOTTED.test(node.text)) return scope;
    if (inBaseLists.has(node.id) || !mayNameType(place)) return undefined;
    const name = node.text.replace(/\s/g, '');
    if (/\p{Lu}/u.test(name)) names.uses.push({ name, line: lineOf(node), scope });
    if (TEST_CLIENTS.includes(name)) names.requestLine ??= lineOf(node);
    holdsTests ||= place.parentType.endsWith('annotation') && TEST_ANNOTATIONS.includes(name);
    return undefined;
  });
  return {
    names: { ...names, uses: firstReferences(names.uses) },
    ...(holdsTests ? { holdsTests: true } : {}),
  };
}
