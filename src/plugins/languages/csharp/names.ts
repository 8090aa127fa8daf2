import type { Node } from 'web-tree-sitter';
import type { ImportFact } from '../facts.ts';
import type { DeclaredName, NameFacts, Reference } from '../name-facts.ts';
import type { Part } from '../names.ts';
import { noNames, qualified } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { loadFact } from '../tree-sitter/reader.ts';
import { childOfType, hasWord, type Place, walk } from '../tree-sitter/walk.ts';
import { CALLED, GLOBAL } from './spelling.ts';

const TYPES = /^(class|struct|interface|enum|record|delegate)_declaration$/;
const NAMES = [
  'identifier',
  'generic_name',
  'qualified_name',
  'alias_qualified_name',
  'member_access_expression',
];
const TYPE_LISTS = ['type_argument_list', 'attribute', 'as_expression', 'is_expression'];
const VALUE_DECLARATIONS = [
  'property_declaration',
  'variable_declarator',
  'parameter',
  'enum_member_declaration',
];
const TEST_ATTRIBUTES = [
  'Fact',
  'Theory',
  'Test',
  'TestCase',
  'TestCaseSource',
  'TestMethod',
  'DataTestMethod',
];
const TEST_SERVER = /^(WebApplicationFactory|TestServer)\b/;
const LONGEST_NAME = 12;

/** `A.B<C>` as A.B`1, since types may differ in nothing but their number of parameters. */
function dottedName(node: Node | undefined, depth = 0): string | undefined {
  if (!node || depth > LONGEST_NAME) return undefined;
  if (node.type === 'identifier') return node.text;
  if (node.type === 'generic_name') return withArity(node.firstChild?.text ?? '', node.lastChild);
  if (!NAMES.includes(node.type)) return undefined;
  const last = dottedName(field(node, 'name'));
  if (node.type === 'alias_qualified_name') return `${GLOBAL}${last}`;
  const first = dottedName(field(node, 'qualifier') ?? field(node, 'expression'), depth + 1);
  return first && last && `${first}.${last}`;
}

function withArity(name: string, list: Node | null | undefined): string {
  return list ? `${name}\`${list.children.filter(({ type }) => type === ',').length + 1}` : name;
}

function declaredBy(node: Node, scope: string): DeclaredName {
  const name = field(node, 'name') ?? node;
  const bases = (childOfType(node, 'base_list')?.namedChildren ?? []).flatMap((base) => {
    const written = dottedName(field(base, 'type') ?? base);
    return written ? [{ name: written, line: lineOf(base), scope }] : [];
  });
  const isAbstract = node.type === 'interface_declaration' || hasWord(node, 'abstract');
  return {
    name: qualified('.', scope, withArity(name.text, childOfType(node, 'type_parameter_list'))),
    line: lineOf(name),
    bases,
    ...(isAbstract && { role: 'abstract' }),
  };
}

function addUsing(node: Node, scope: string, { opens, uses }: NameFacts): ImportFact[] {
  const path = dottedName(node.namedChildren.findLast(({ type }) => NAMES.includes(type)));
  if (!path) return [];
  const alias = field(node, 'name')?.text;
  opens.push({
    path,
    ...(alias && { as: alias }),
    ...(hasWord(node, 'global') && { isShared: true }),
  });
  // The members of such a type are used without its name.
  if (hasWord(node, 'static')) uses.push({ name: path, line: lineOf(node), scope });
  return [loadFact(node, path)];
}

function isExtension(method: Node): boolean {
  return hasWord(childOfType(field(method, 'parameters'), 'parameter'), 'this');
}

/**
 * Whether the name can only be a type's, may be a type's or a value's, or is no mention of a type.
 */
function standingOf({ type, role, parentType }: Place): 'type' | 'either' | undefined {
  if (role === 'type' || role === 'returns' || TYPE_LISTS.includes(parentType)) return 'type';
  if (role === 'name' || parentType === 'base_list') return undefined;
  if (type !== 'identifier')
    return role === 'function' && type === 'generic_name' ? undefined : 'either';
  return role === 'function' || role === 'left' ? undefined : 'either';
}

export function csharpNames(root: Node): Part {
  const names = noNames();
  const imports: ImportFact[] = [];
  const values = new Set(
    root.descendantsOfType(VALUE_DECLARATIONS).map((node) => field(node, 'name')?.text),
  );
  let holdsTests = false;

  function mention(node: Node, place: Place, scope: string): void {
    const line = lineOf(node);
    const isCall = place.role === 'function' && place.type === 'member_access_expression';
    if (isCall || place.type === 'member_binding_expression') {
      const method = dottedName(field(node, 'name'))?.split('`')[0];
      names.uses.push({ name: `${CALLED}${method}`, line, scope });
    }
    const isPart = NAMES.includes(place.parentType);
    const standing = isPart ? undefined : standingOf(place);
    const name = standing && dottedName(node);
    if (!name || (standing === 'either' && values.has(name.split('.')[0]))) return;
    if (place.parentType === 'primary_constructor_base_type') return;
    names.uses.push({ name, line, scope });
    if (place.parentType !== 'attribute') return;
    names.uses.push({ name: name.replace(/(`\d+)?$/, 'Attribute$1'), line, scope });
    holdsTests ||= TEST_ATTRIBUTES.includes(name.split('.').at(-1) ?? '');
  }

  const ofFile = dottedName(
    field(root.descendantsOfType('file_scoped_namespace_declaration')[0], 'name'),
  );
  walk(root, ofFile ?? '', (node, place, scope) => {
    const { type } = place;
    if (type === 'using_directive') {
      imports.push(...addUsing(node, scope, names));
      return field(node, 'name') && scope;
    }
    if (type === 'namespace_declaration')
      return qualified('.', scope, dottedName(field(node, 'name')) ?? '');
    if (TYPES.test(type)) {
      const declared = declaredBy(node, scope);
      names.declares.push(declared);
      // The parts of a type use one another's members.
      if (hasWord(node, 'partial'))
        names.uses.push({ name: `${GLOBAL}${declared.name}`, line: declared.line });
      return declared.name;
    }
    if (type === 'method_declaration' && isExtension(node)) {
      const namespace = scope.split('.').slice(0, -1).join('.');
      names.declares.push({
        name: `${namespace}${CALLED}${field(node, 'name')?.text}`,
        line: lineOf(node),
      });
    }
    if (NAMES.includes(type) || type === 'member_binding_expression') mention(node, place, scope);
    return scope;
  });

  const mentions: Reference[] = [
    ...names.uses,
    ...names.declares.flatMap(({ bases = [] }) => bases),
  ];
  const request = mentions.find(({ name }) => TEST_SERVER.test(name));
  return {
    imports,
    names: {
      ...names,
      ...(request && { requestLine: request.line }),
    },
    holdsTests,
  };
}
