import type { Node } from 'web-tree-sitter';
import type { Access, ClassFacts, Use } from '../symbols.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { decoratorsOf, isInertDecorator } from './decorators.ts';
import { definitionIn } from './top-level.ts';

/** Bases that call no method of ours, but for those with two underscores. */
const QUIET_BASE = /^(\w+\.)?(object|ABC|Generic|Protocol|NamedTuple|Exception)\b(?!\.)/;
/** The standard library calls these on whatever it takes for a file, a mapping or a stream. */
const CALLED_UNSEEN =
  /^(__\w+__|read|readline|readinto|write|flush|close|seek|tell|fileno|isatty|keys|items|get|send|throw)$/;

export function statementsOfClass(definition: Node): Node[] {
  return definition.type === 'class_definition'
    ? (field(definition, 'body')?.namedChildren ?? [])
    : [];
}

export function nameOfMember(statement: Node): string | undefined {
  return field(definitionIn(statement), 'name')?.text;
}

/** The members of a class that run only where code names them. */
export function plainMethods(definition: Node): { name: string; node: Node }[] {
  const named = statementsOfClass(definition).map((node) => ({
    name: nameOfMember(node) ?? '',
    node,
  }));
  const isPlain = (node: Node): boolean =>
    definitionIn(node).type === 'function_definition' && decoratorsOf(node).every(isInertDecorator);
  const special = new Set(named.flatMap(({ name, node }) => (isPlain(node) ? [] : name)));
  return named.filter(({ name }) => !special.has(name) && !CALLED_UNSEEN.test(name));
}

export function classFacts(statement: Node, usesIn: (node: Node) => Use[]): ClassFacts {
  const definition = definitionIn(statement);
  const bases = (field(definition, 'superclasses')?.namedChildren ?? [])
    .filter(({ type, text }) => type !== 'comment' && !QUIET_BASE.test(text))
    .map((base) => (base.type === 'keyword_argument' ? undefined : usesIn(base)[0]));
  const picksOwnMember = definition
    .descendantsOfType('call')
    .some(
      (call) => /^(getattr|dir|vars)$/.test(field(call, 'function')?.text ?? '') && isOnSelf(call),
    );
  const isOpen = bases.includes(undefined) || picksOwnMember;
  return {
    methods: plainMethods(definition).map(({ name }) => name),
    members: statementsOfClass(definition).flatMap((member) => nameOfMember(member) ?? []),
    bases: bases.filter((base) => base !== undefined),
    ...(isOpen && { isOpen }),
    ...(!decoratorsOf(statement).every(isInertDecorator) && { isManaged: true }),
  };
}

function isOnSelf(call: Node): boolean {
  const [object, name] = field(call, 'arguments')?.namedChildren ?? [];
  const isFixed = name?.type === 'string' && !name.text.includes('{');
  return (object?.text === 'self' || object?.text === 'cls') && !isFixed;
}

/** Each name that the code takes from an object, or holds as a string with which it could. */
export function accessesIn(root: Node): Access[] {
  const attributes = root.descendantsOfType('attribute').map(
    (node): Access => ({
      name: field(node, 'attribute')?.text ?? '',
      line: node.endPosition.row + 1,
      ...(field(node, 'object')?.text === 'self' && { isOwn: true }),
    }),
  );
  const strings = root
    .descendantsOfType('string_content')
    .filter(({ text }) => /^[A-Za-z_]\w*(%s|\{\w*\})?$/.test(text))
    .map((node) => ({
      name: node.text.replace(/(?<=[^_]_)(%s|\{\w*\})?$/, '*'),
      line: lineOf(node),
    }));
  // As in `__call__ = run`.
  const aliases = statementsOfClass(definitionIn(root))
    .flatMap(({ firstNamedChild }) => (firstNamedChild && field(firstNamedChild, 'right')) ?? [])
    .flatMap((value) => value.descendantsOfType('identifier'))
    .map((node): Access => ({ name: node.text, line: lineOf(node), isOwn: true }));
  return [...attributes, ...strings, ...aliases];
}
