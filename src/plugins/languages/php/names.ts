import type { Node } from 'web-tree-sitter';
import type { FileFacts, ImportFact } from '../facts.ts';
import type { Reference } from '../name-facts.ts';
import { firstReferences, noNames, qualified } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { loadFact } from '../tree-sitter/reader.ts';
import { childOfType, hasWord, type Place, walk } from '../tree-sitter/walk.ts';
import { argumentsOf, includesIn, plainString } from './includes.ts';

/** Classes, functions and constants may share a name, so a full name ends with one of these. */
const MARKS = { class: '', function: '()', const: '$' };
type Kind = keyof typeof MARKS;

const TYPES = /^(class|interface|trait|enum)_declaration$/;
const NAMES = ['name', 'qualified_name', 'relative_name'];
const BASE_LISTS = ['base_clause', 'class_interface_clause'];
const HOLD_CLASSES = [
  ...BASE_LISTS,
  'named_type',
  'object_creation_expression',
  'attribute',
  'use_declaration',
];
const CLASS_IN_STRING = /^\\?([A-Z]\w*(?:\\\w+)+)(?:(?:@|::)\w+)?$/;
const REQUEST = /^((get|post|put|patch|delete)(Json)?|call|json|request|visit|amOnPage)$/;
const REQUESTER = /^\$(this|I|\w*client|this->\w*client)$|^\$this->\w+\(.*\)$|Client\(\)$/is;

function kindAt(node: Node, { role, parentType }: Place): Kind | undefined {
  if (role === 'scope' || HOLD_CLASSES.includes(parentType)) return 'class';
  if (role === 'function') return 'function';
  if (parentType === 'class_constant_access_expression')
    return node.nextSibling ? 'class' : undefined;
  if (role === 'right' && node.previousSibling?.type === 'instanceof') return 'class';
  return role === 'name' || role === 'alias' ? undefined : 'const';
}

function isRequest(call: Node): boolean {
  if (!REQUEST.test(field(call, 'name')?.text ?? '')) return false;
  return REQUESTER.test(field(call, 'object')?.text ?? '');
}

/** PHP resolves a name from its file alone, so each is given in full. */
export function phpFacts(root: Node): Partial<FileFacts> {
  const names = noNames();
  const statements: ImportFact[] = [];
  const imported: Reference[] = [];
  const aliases = new Map<string, string>();
  let namespace = '';

  function referenceTo(node: Node, kind: Kind): Reference {
    const line = lineOf(node);
    const mark = MARKS[kind];
    if (node.text.startsWith('\\')) return { name: node.text.slice(1) + mark, line };
    const [first = '', ...rest] = node.text.split('\\');
    const start =
      first === 'namespace'
        ? namespace
        : aliases.get(first.toLowerCase() + (rest.length > 0 ? '' : mark));
    if (start !== undefined) return { name: qualified('\\', start, ...rest) + mark, line };
    // Only functions and constants fall back to the global namespace.
    if (kind !== 'class' && rest.length === 0)
      return { name: first + mark, line, scope: namespace };
    return { name: qualified('\\', namespace, node.text) + mark, line };
  }

  function addUse(statement: Node): void {
    const prefix = childOfType(statement, 'namespace_name')?.text ?? '';
    const clauses = statement.descendantsOfType('namespace_use_clause');
    for (const clause of clauses) {
      const holders = prefix ? [clause, statement] : [clauses[0], statement];
      const kind = (['function', 'const'] as const).find((word) =>
        holders.some((node) => hasWord(node, word)),
      );
      const mark = MARKS[kind ?? 'class'];
      const name = qualified('\\', prefix, childOfType(clause, ...NAMES)?.text ?? '').replace(
        /^\\/,
        '',
      );
      const alias = field(clause, 'alias')?.text ?? name.split('\\').at(-1) ?? '';
      aliases.set(alias.toLowerCase() + mark, name);
      statements.push(loadFact(clause, name));
      imported.push({ name: name + mark, line: lineOf(clause), isUnused: true });
    }
  }

  function declare(node: Node, name: string | undefined, kind: Kind, within = namespace): void {
    if (!name) return;
    const bases = node.namedChildren
      .filter(({ type }) => BASE_LISTS.includes(type))
      .flatMap((list) => list.namedChildren.filter(({ type }) => NAMES.includes(type)))
      .map((base) => referenceTo(base, 'class'));
    const isAbstract = node.type === 'interface_declaration' || hasWord(node, 'abstract');
    names.declares.push({
      name: qualified('\\', within, name) + MARKS[kind],
      line: lineOf(field(node, 'name') ?? node),
      bases,
      ...(isAbstract && { role: 'abstract' }),
    });
  }

  function note(node: Node, { type, parentType }: Place, isInType: boolean): void {
    if (TYPES.test(type)) declare(node, field(node, 'name')?.text, 'class');
    else if (type === 'function_definition') declare(node, field(node, 'name')?.text, 'function');
    else if (type === 'const_element' && !isInType)
      declare(node, node.firstNamedChild?.text, 'const');
    else if (type === 'function_call_expression' && field(node, 'function')?.text === 'define')
      declare(node, plainString(argumentsOf(node)[0]), 'const', '');
    else if (type === 'member_call_expression' && isRequest(node))
      names.requestLine ??= lineOf(node);
    else if (type === 'string' && parentType !== 'subscript_expression') {
      const name = CLASS_IN_STRING.exec(plainString(node) ?? '')?.[1];
      if (name) names.uses.push({ name, line: lineOf(node) });
    }
  }

  walk(root, false, (node, place, isInType) => {
    const { type, parentType } = place;
    if (type === 'namespace_definition') {
      namespace = field(node, 'name')?.text ?? '';
      aliases.clear();
    }
    if (type === 'namespace_use_declaration') return void addUse(node);
    if (type === 'variable_name' || type === 'namespace_name') return undefined;
    if (BASE_LISTS.includes(type) && TYPES.test(parentType)) return undefined;
    if (NAMES.includes(type)) {
      const kind =
        parentType === 'const_element' && node.nextSibling ? undefined : kindAt(node, place);
      return void (kind && names.uses.push(referenceTo(node, kind)));
    }
    note(node, place, isInType);
    return isInType || type === 'declaration_list' || type === 'enum_declaration_list';
  });

  const { imports, computedImports } = includesIn(root);
  return {
    imports: [...statements, ...imports].sort((a, b) => a.line - b.line),
    computedImports,
    names: { ...names, uses: firstReferences([...names.uses, ...imported]) },
  };
}
