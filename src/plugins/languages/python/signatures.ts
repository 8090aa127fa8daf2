import type { Node } from 'web-tree-sitter';
import { onOneLine, type Parameter, type Shape, type Signature } from '../shapes.ts';
import { field } from '../tree-sitter/grammar.ts';
import { lastName, typeShape, withoutComments } from './type-shapes.ts';

/** Python calls the other special methods itself, and by position. */
const CALLED_BY_USERS = new Set(['__init__', '__new__', '__call__']);
const PLAIN_DECORATORS = ['staticmethod', 'classmethod'];
const STUB_STATEMENTS = ['pass_statement', 'raise_statement'];

/** The last name of each, without its arguments. */
export function decoratorsOf(definition: Node): string[] {
  if (definition.parent?.type !== 'decorated_definition') return [];
  return definition.parent.namedChildren
    .filter(({ type }) => type === 'decorator')
    .map(({ firstNamedChild }) => lastName(firstNamedChild?.text.split('(')[0] ?? ''));
}

function isAsync(definition: Node): boolean {
  return definition.firstChild?.type === 'async';
}

function parameterNodes(definition: Node): Node[] {
  return withoutComments(field(definition, 'parameters')?.namedChildren);
}

function parametersOf(definition: Node): Parameter[] {
  const parameters: Parameter[] = [];
  let passedBy: Parameter['passedBy'] = 'either';
  for (const node of parameterNodes(definition)) {
    const untyped = node.type === 'typed_parameter' ? node.firstNamedChild : node;
    const name = (field(node, 'name') ?? untyped)?.text ?? '';
    const shape = typeShape(field(node, 'type'));
    if (name === '/') {
      for (const earlier of parameters) earlier.passedBy = 'position';
    } else if (name.startsWith('**')) {
      parameters.push({ name, shape, passedBy: 'name', isOptional: true, isRest: true });
    } else if (name.startsWith('*')) {
      if (name !== '*')
        parameters.push({ name, shape, passedBy: 'position', isOptional: true, isRest: true });
      passedBy = 'name';
    } else {
      parameters.push({ name, shape, passedBy, isOptional: field(node, 'value') !== undefined });
    }
  }
  return parameters;
}

function signatureOf(definition: Node, isMethod: boolean): Signature {
  const name = field(definition, 'name')?.text ?? '';
  const parameters = parametersOf(definition);
  const takesSelf = isMethod && !decoratorsOf(definition).includes('staticmethod');
  if (takesSelf && !parameters[0]?.isRest) parameters.shift();
  const isSpecial = isMethod && name.startsWith('__') && !CALLED_BY_USERS.has(name);
  for (const parameter of parameters) {
    const isUnnamed = isSpecial || parameter.name.startsWith('_');
    if (isUnnamed && parameter.passedBy === 'either') parameter.passedBy = 'position';
  }
  return {
    parameters,
    result: typeShape(field(definition, 'return_type')),
    timing: isAsync(definition) ? 'async' : 'sync',
    gives: givenBy(definition),
  };
}

/** A decorator such as `contextmanager` may make anything of a generator. */
function givenBy(definition: Node): Signature['gives'] {
  if (!decoratorsOf(definition).every((name) => PLAIN_DECORATORS.includes(name))) return undefined;
  const isOwn = (node: Node): boolean => {
    let around = node.parent;
    while (around && !['function_definition', 'lambda'].includes(around.type))
      around = around.parent;
    return around?.id === definition.id;
  };
  const exits = definition.descendantsOfType(['yield', 'return_statement']).filter(isOwn);
  if (exits.some(({ type }) => type === 'yield')) return 'generator';
  // One that only raises, or is empty, leaves its result to subclasses.
  const isStub = withoutComments(field(definition, 'body')?.namedChildren).every(
    (statement) =>
      STUB_STATEMENTS.includes(statement.type) || /^(\.\.\.|[rb]?["'])/.test(statement.text),
  );
  return !isStub && exits.every(({ namedChildCount }) => namedChildCount === 0)
    ? 'nothing'
    : undefined;
}

function signatureText(definition: Node): string {
  const name = field(definition, 'name')?.text;
  const parameters = parameterNodes(definition).map(({ text }) => text);
  const result = field(definition, 'return_type');
  const arrow = result ? ` -> ${result.text}` : '';
  return `${isAsync(definition) ? 'async ' : ''}${name}(${parameters.join(', ')})${arrow}`;
}

/** `definitions` share a name. The last one counts, since it is the one that runs. */
export function functionShape(
  definitions: readonly Node[],
  isMethod: boolean,
): { shape: Shape; text: string } {
  const running = definitions.slice(-1);
  return {
    shape: { kind: 'function', signatures: running.map((node) => signatureOf(node, isMethod)) },
    text: onOneLine(running.map(signatureText).join('')),
  };
}
