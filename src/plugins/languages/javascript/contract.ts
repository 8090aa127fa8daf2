import type { Function as FunctionNode, Node } from 'oxc-parser';
import type { Fingerprint } from '../symbols.ts';
import { isFunction, keyName, unwrap } from './syntax.ts';
import { hashOf } from './tree-hash.ts';

export function membersOf(node: Node): Node[] | undefined {
  return node.type === 'ClassDeclaration' || node.type === 'TSInterfaceDeclaration'
    ? node.body.body
    : undefined;
}

export function memberName(member: Node): string {
  if (!('key' in member) || (member.type === 'MethodDefinition' && member.kind === 'constructor'))
    return '';
  return member.key.type === 'PrivateIdentifier'
    ? `#${member.key.name}`
    : (keyName(member.key, 'computed' in member && member.computed) ?? '');
}

function functionIn(value: Node | null | undefined): FunctionNode | undefined {
  const inner = value && unwrap(value);
  const isCallable =
    inner &&
    (isFunction(inner) ||
      /^TS(EmptyBodyFunctionExpression|DeclareFunction|MethodSignature)$/.test(inner.type));
  return isCallable ? (inner as FunctionNode) : undefined;
}

/** A caller can tell neither a parameter's name nor its default. */
function parameterShape(parameter: Node): { type: string; optional?: boolean } {
  if (parameter.type === 'TSParameterProperty') return parameterShape(parameter.parameter);
  if (parameter.type === 'AssignmentPattern')
    return { ...parameterShape(parameter.left), optional: true };
  const { typeAnnotation, optional } = parameter as { typeAnnotation?: Node; optional?: boolean };
  return {
    type: parameter.type === 'RestElement' ? 'Rest' : 'Parameter',
    ...{ typeAnnotation },
    optional: optional || parameter.type === 'RestElement',
  };
}

/**
 * A function's parameters and result, a variable's declared type, a type, or each public member of
 * a class. What can be added without harm to a user, such as a member or an optional parameter, is
 * a part of its own.
 */
export function contractOf(nodes: readonly Node[]): Fingerprint['contract'] {
  const parts = new Map<string, object[]>([['', []]]);
  const add = (name: string, shape: object | null | undefined): void => {
    parts.set(name, [...(parts.get(name) ?? []), ...(shape ? [shape] : [])]);
  };
  const addValue = (
    name: string,
    value: Node | null | undefined,
    declaredType?: Node | null,
  ): void => {
    const callable = declaredType ? undefined : functionIn(value);
    if (!callable) {
      add(name, declaredType);
      return;
    }
    const { params, returnType, typeParameters, async, generator } = callable;
    const shapes = params.map(parameterShape);
    add(name, {
      type: 'Signature',
      params: shapes.filter(({ optional }) => !optional),
      returnType,
      typeParameters,
      async,
      generator,
    });
    for (const [position, shape] of shapes.entries())
      if (shape.optional) add(`${name}(${position})`, shape);
  };

  for (const node of nodes) {
    for (const member of membersOf(node) ?? []) {
      const name = memberName(member);
      if (name.startsWith('#') || ('accessibility' in member && member.accessibility === 'private'))
        continue;
      addValue(
        name,
        'value' in member ? (member.value as Node) : member,
        (member as { typeAnnotation?: Node }).typeAnnotation,
      );
    }
    if (node.type === 'TSEnumDeclaration')
      for (const { id } of node.body.members) add(keyName(id) ?? '', undefined);
    else if (node.type === 'VariableDeclarator') addValue('', node.init, node.id.typeAnnotation);
    else if (node.type === 'Property') addValue('', node.value);
    else if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression')
      addValue('', node.expression.right);
    else if (node.type.includes('TypeAlias')) add('', node);
    else addValue('', node);
  }
  return Object.fromEntries(
    [...parts].map(([name, shapes]) => [name, hashOf(shapes as Node[], 'contract')]),
  );
}
