import type { Node } from 'web-tree-sitter';
import type { DeclaredName, NameFacts, Reference } from '../name-facts.ts';
import { firstReferences } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';

/** The types of a list of parameters or results, without the names of their packages. */
function typesIn(list: Node | undefined): string[] {
  if (!list) return [];
  if (list.type !== 'parameter_list')
    return [list.text.replace(/\w+\.|\s/g, '').replaceAll('interface{}', 'any')];
  return list.namedChildren.flatMap((parameter) => {
    const types = typesIn(field(parameter, 'type'));
    const names = parameter.childrenForFieldName('name');
    return names.length > 0 ? names.flatMap(() => types) : types;
  });
}

function signatureOf(method: Node): string {
  const parameters = typesIn(field(method, 'parameters'));
  return `${field(method, 'name')?.text}(${parameters})${typesIn(field(method, 'result'))}`;
}

function referenceTo(node: Node): Reference {
  return { name: node.text, line: lineOf(node) };
}

function interfaceIn(spec: Node): DeclaredName[] {
  const body = field(spec, 'type');
  if (body?.type !== 'interface_type') return [];
  const parts = (kind: string): Node[] => body.namedChildren.filter(({ type }) => type === kind);
  return [
    {
      name: field(spec, 'name')?.text ?? '',
      line: lineOf(spec),
      role: 'abstract',
      members: parts('method_elem').map(signatureOf),
      bases: parts('type_elem').map(referenceTo),
    },
  ];
}

/**
 * Interfaces, the methods that the file gives to each type, and the types that it holds values of.
 */
export function goNames(root: Node): NameFacts {
  const receivers = new Map<string, DeclaredName & { members: string[] }>();
  for (const method of root.descendantsOfType('method_declaration')) {
    const name = field(method, 'receiver')?.descendantsOfType('type_identifier')[0]?.text ?? '';
    const type = receivers.get(name) ?? { name, line: lineOf(method), members: [] };
    type.members.push(signatureOf(method));
    receivers.set(name, type);
  }
  // A result or `var _ Store = …` hands a value on, and calls nothing of it.
  const held = root
    .descendantsOfType([
      'field_declaration',
      'parameter_declaration',
      'variadic_parameter_declaration',
      'var_spec',
      'type_assertion_expression',
    ])
    .filter((node) => node.type !== 'var_spec' || field(node, 'name')?.text !== '_')
    .filter((node) => node.type !== 'parameter_declaration' || field(node, 'name'))
    .flatMap(
      (node) => field(node, 'type')?.descendantsOfType(['qualified_type', 'type_identifier']) ?? [],
    )
    .filter((node) => node.previousSibling?.type !== '.');
  return {
    declares: [...root.descendantsOfType('type_spec').flatMap(interfaceIn), ...receivers.values()],
    uses: firstReferences(held.map(referenceTo)),
    opens: root.descendantsOfType('import_spec').map((spec) => {
      const alias = field(spec, 'name')?.text;
      return { path: field(spec, 'path')?.text.slice(1, -1) ?? '', ...(alias && { as: alias }) };
    }),
  };
}
