import type { ArrowFunctionExpression, Class, Function as FunctionNode, Node } from 'oxc-parser';
import type { ClassStep, FunctionStep, Step } from '../../load-program.ts';
import { unknownAfter } from '../../load-program.ts';
import { hoistedVariables } from '../scopes.ts';
import { boundNames, keyName } from '../syntax.ts';
import { decoratorsOf, isErased, metadataTypes } from '../type-positions.ts';
import { bindPattern } from './patterns.ts';
import type { Translator } from './translator.ts';

const THIS: Step = { do: 'read', name: 'this', line: 0 };

export function functionStep(
  node: FunctionNode | ArrowFunctionExpression,
  to: Translator,
): FunctionStep {
  // Calling a generator runs none of its body.
  if (!node.body || node.generator) return plainFunction([]);
  const written = node.params.filter(
    (param) => param.type !== 'Identifier' || param.name !== 'this',
  );
  const params = written.map((param, at) =>
    param.type === 'Identifier' ? param.name : `(argument ${at})`,
  );
  const unpacking = written.flatMap((param, at) =>
    param.type === 'Identifier'
      ? []
      : bindPattern(param, { do: 'read', name: params[at] ?? '', line: 0 }, to),
  );
  const body: Step =
    node.body.type === 'BlockStatement'
      ? to.statement(node.body)
      : { do: 'return', value: to.expression(node.body) };
  const ownName = node.type === 'FunctionExpression' ? boundNames(node.id) : [];
  return {
    do: 'function',
    params,
    locals: [...ownName, ...written.flatMap(boundNames), ...hoistedVariables(node)].filter(
      (name) => !params.includes(name),
    ),
    body: [...unpacking, body],
    ...(node.type === 'ArrowFunctionExpression' && { isArrow: true }),
    ...(node.async && { isAsync: true }),
  };
}

export function plainFunction(body: Step[]): FunctionStep {
  return { do: 'function', params: [], locals: [], body };
}

/** The value of a property or a method. Undefined for a setter, which reading does not run. */
export function accessorStep(kind: string, value: Node, to: Translator): Step | undefined {
  if (kind === 'set') return undefined;
  const step = to.expression(value);
  return kind === 'get' && step.do === 'function' ? { ...step, isGetter: true } : step;
}

export function memberKey(key: Node, computed: boolean): string | undefined {
  return key.type === 'PrivateIdentifier' ? `#${key.name}` : keyName(key, computed);
}

export function classStep(node: Class, to: Translator): ClassStep {
  const methods: ClassStep['methods'] = [];
  const keys: Step[] = [];
  const staticMethods: Step[] = [];
  const staticFields: Step[] = [];
  const fields: Step[] = [];
  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') staticFields.push(to.statement(member));
    if (!('key' in member) || isErased(member)) continue;
    const name = memberKey(member.key, member.computed);
    if (name === undefined) keys.push(unknownAfter([to.expression(member.key)]));
    const onThis = (value: Step): Step => ({
      do: 'setMember',
      of: THIS,
      name,
      value,
      line: to.lineOf(member),
    });

    if (member.type !== 'MethodDefinition') {
      if (member.value)
        (member.static ? staticFields : fields).push(onThis(to.expression(member.value)));
      continue;
    }
    const method = member.value.body ? accessorStep(member.kind, member.value, to) : undefined;
    if (!method || name === undefined) continue;
    if (member.static) staticMethods.push(onThis(method));
    else methods.push([name, method]);
  }
  return {
    do: 'class',
    name: node.id?.name,
    base: node.superClass ? to.expression(node.superClass) : undefined,
    methods,
    fields: plainFunction(fields),
    statics: [...keys, ...staticMethods, ...staticFields, ...decoration(node, to)],
  };
}

/** TypeScript applies decorators once the class is complete, so they may name the class itself. */
function decoration(node: Class, to: Translator): Step[] {
  const members = node.body.body.flatMap((member): Node[] =>
    member.type === 'MethodDefinition' ? [member, ...member.value.params] : [member],
  );
  const calls = [...members, node].flatMap(decoratorsOf).map(
    (decorator): Step => ({
      do: 'call',
      callee: to.expression(decorator.expression),
      args: [],
      hasSpread: true,
      line: to.lineOf(decorator),
    }),
  );
  const metadata = metadataTypes(node).map(
    ({ name, start, isInjected }): Step => ({
      do: 'annotation',
      value: { do: 'read', name, line: to.lineAt(start) },
      ...(!isInjected && { isOptional: true }),
    }),
  );
  return [...calls, ...metadata];
}
