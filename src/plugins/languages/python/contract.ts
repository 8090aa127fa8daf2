import type { Node } from 'web-tree-sitter';
import { groupBy, type NonEmpty } from '../../../base/collections.ts';
import { ANY, type DeclaredShape, type Member, onOneLine, type Shape } from '../shapes.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { generatedConstructor, isFrozen } from './dataclasses.ts';
import { decoratorsOf, functionShape } from './signatures.ts';
import { definitionIn } from './top-level.ts';
import { lastName, typeShape, withoutComments } from './type-shapes.ts';

/** Bases that bring no member which a class of ours could have lost to them. */
const MARKER_BASES = new Set([
  'ABC',
  'BaseModel',
  'Enum',
  'Generic',
  'IntEnum',
  'NamedTuple',
  'Protocol',
  'StrEnum',
  'TypedDict',
]);
/** These supply the arguments of such a function, so its parameters promise nothing. */
const FILLING_DECORATORS = new Set([
  'command',
  'group',
  'option',
  'argument',
  'fixture',
  'decorator',
]);
const SPECIAL_MEMBERS = new Set(['__init__', '__call__']);

/** What the statements that bind one top-level name promise. */
export function contractOf(name: string, statements: readonly Node[]): DeclaredShape {
  if (name === '__all__') return { shape: ANY, text: name, ...listedBy(statements) };
  const definitions = statements.map(definitionIn);
  const last = definitions.at(-1);
  const isInternal = name.startsWith('_');
  if (last?.type === 'function_definition') {
    const { shape, text } = functionShape(definitions, false);
    const isFilledIn = decoratorsOf(last).some((decorator) => FILLING_DECORATORS.has(decorator));
    return { shape: isFilledIn ? ANY : shape, text, isInternal };
  }
  const definition = definitions.findLast(({ type }) => type === 'class_definition');
  if (definition) return { shape: classShape(definition), text: `class ${name}`, isInternal };
  return { shape: last ? aliasShape(last) : ANY, text: name, isInternal };
}

function listedBy(statements: readonly Node[]): Pick<DeclaredShape, 'listed'> {
  const items = statements.flatMap((statement) => {
    const list = field(statement.firstNamedChild ?? statement, 'right');
    const isList = list && ['list', 'tuple', 'expression_list'].includes(list.type);
    return isList ? withoutComments(list.namedChildren) : [statement];
  });
  if (items.some(({ type }) => type !== 'string')) return {};
  return { listed: items.map((item) => item.namedChild(1)?.text ?? '') };
}

function assignmentIn(statement: Node): Node | undefined {
  const first = statement.firstNamedChild;
  return first?.type === 'assignment' ? first : undefined;
}

/** `Size = int | str` may be a type, and `bake = fire` another name for a function. */
function aliasShape(statement: Node): Shape {
  const value = field(assignmentIn(statement) ?? statement, 'right');
  const forms = ['type', 'identifier', 'subscript', 'binary_operator'];
  return value && forms.includes(value.type) ? typeShape(value) : ANY;
}

function classShape(definition: Node): Shape {
  const statements = withoutComments(field(definition, 'body')?.namedChildren).map(definitionIn);
  const methods = statements.filter(({ type }) => type === 'function_definition');
  const assignments = statements.flatMap((statement) => assignmentIn(statement) ?? []);
  const byName = groupBy(methods, (method) => field(method, 'name')?.text ?? '');
  const bases = withoutComments(field(definition, 'superclasses')?.namedChildren)
    .filter(({ type }) => type !== 'keyword_argument')
    .map(typeShape);
  const deleted = statements
    .filter(({ type }) => type === 'delete_statement')
    .flatMap((statement) => statement.descendantsOfType('identifier').map(({ text }) => text));
  const frozen = isFrozen(definition) && { isReadonly: true };
  const all = [
    ...[...byName].map(([name, definitions]) => methodOf(name, definitions)),
    ...assignments.map((assignment) => ({ ...attributeOf(assignment), ...frozen })),
    ...statements.filter(({ type }) => type === 'class_definition').map(innerClassOf),
    ...statements.flatMap(conditionalMembersIn),
    ...methods.flatMap(attributesSetBy),
    ...generatedConstructor(definition, assignments),
  ].filter(
    ({ name, isAbstract }) =>
      !deleted.includes(name) && (!name.startsWith('_') || isAbstract || SPECIAL_MEMBERS.has(name)),
  );
  return {
    kind: 'object',
    form: 'class',
    members: [...groupBy(all, ({ name }) => name).values()].map(([first]) => first),
    bases: bases.filter((base) => base.kind !== 'top' && !isMarker(base)),
    isOpen: byName.has('__getattr__'),
  };
}

/**
 * What a class defines under `if` or `try`. Which version it gets is unknown, so it promises
 * nothing.
 */
function conditionalMembersIn(statement: Node): Member[] {
  if (statement.type !== 'if_statement' && statement.type !== 'try_statement') return [];
  const blocks = statement.namedChildren.flatMap((part) =>
    part.type === 'block' ? [part] : part.namedChildren.filter(({ type }) => type === 'block'),
  );
  return blocks
    .flatMap((block) => block.namedChildren.map(definitionIn))
    .flatMap((inner): Member[] => {
      const name = (field(inner, 'name') ?? field(assignmentIn(inner), 'left'))?.text;
      if (name === undefined) return conditionalMembersIn(inner);
      return [{ name, line: lineOf(inner), role: 'property', shape: ANY, text: name }];
    });
}

function isMarker(base: Shape): boolean {
  return base.kind === 'named' && MARKER_BASES.has(lastName(base.name));
}

function methodOf(name: string, definitions: NonEmpty<Node>): Member {
  const [first] = definitions;
  const decorators = decoratorsOf(first);
  const common = { name, line: lineOf(first), isAbstract: decorators.includes('abstractmethod') };
  if (decorators.some((decorator) => decorator.endsWith('property') || decorator === 'setter')) {
    // Other kinds, such as `cached_property`, can be assigned without a setter.
    const isReadonly =
      decorators.includes('property') &&
      !definitions.some((definition) => decoratorsOf(definition).includes('setter'));
    return {
      ...common,
      ...propertyOf(name, field(first, 'return_type')),
      ...(isReadonly && { isReadonly }),
    };
  }
  const role = name === '__init__' ? 'constructor' : 'method';
  const isOverride = decorators.includes('override') || first.text.includes(`super().${name}(`);
  return { ...common, role, isOverride, ...functionShape(definitions, true) };
}

function propertyOf(name: string, type?: Node): Pick<Member, 'role' | 'shape' | 'text'> {
  const text = type ? onOneLine(`${name}: ${type.text}`) : name;
  return { role: 'property', shape: typeShape(type), text };
}

function attributeOf(assignment: Node): Member {
  const name = lastName(field(assignment, 'left')?.text ?? '');
  return {
    name,
    line: lineOf(assignment),
    ...propertyOf(name, field(assignment, 'type')),
    ...(isGetterAlone(field(assignment, 'right')) && { isReadonly: true }),
  };
}

/** `property(get_size)`, as against `property(get_size, set_size)`. */
function isGetterAlone(value: Node | undefined): boolean {
  if (field(value, 'function')?.text !== 'property') return false;
  return !withoutComments(field(value, 'arguments')?.namedChildren).some((argument, position) =>
    argument.type === 'keyword_argument'
      ? field(argument, 'name')?.text === 'fset'
      : position === 1 && argument.type !== 'none',
  );
}

function innerClassOf(definition: Node): Member {
  const name = field(definition, 'name')?.text ?? '';
  return { name, line: lineOf(definition), ...propertyOf(name) };
}

/** Each `self.name = …`. What only a later call sets is working state, and no promise. */
function attributesSetBy(method: Node): Member[] {
  const marks = { isInternal: field(method, 'name')?.text !== '__init__', isAssignedOnly: true };
  const isOwn = (target: Node | undefined): boolean =>
    target?.type === 'attribute' && field(target, 'object')?.text === 'self';
  return method.descendantsOfType('assignment').flatMap((assignment): Member[] => {
    const left = field(assignment, 'left');
    if (isOwn(left)) return [{ ...attributeOf(assignment), ...marks }];
    // As in `self.low, self.high = limits`.
    const targets = left?.type.includes('pattern') ? left.descendantsOfType('attribute') : [];
    return targets.filter(isOwn).map(({ text }) => {
      const name = lastName(text);
      return { name, line: lineOf(assignment), ...propertyOf(name), ...marks };
    });
  });
}
