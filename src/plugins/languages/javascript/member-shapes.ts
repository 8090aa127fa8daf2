import type { Node } from 'oxc-parser';
import { groupBy, type NonEmpty } from '../../../base/collections.ts';
import { ANY, type Member, onOneLine } from '../shapes.ts';
import type { ShapeContext } from './shape-context.ts';
import { asFunction, type FunctionLike, functionShape, parameterOf } from './signatures.ts';
import { keyName } from './syntax.ts';

/** The members that users can see of a class, an interface or an object. */
export function memberShapes(
  nodes: readonly Node[],
  context: ShapeContext,
): { members: Member[]; isOpen: boolean } {
  const named = nodes.filter((node) => nameOf(node) !== undefined && !isPrivate(node));
  const groups = groupBy(named, (node) => `${isStatic(node)} ${nameOf(node)}`);
  const members = [...groups.values()].map((group) => memberOf(group, context));
  const known = new Set(nodes.map(nameOf));
  const methods = nodes.filter(({ type }) => type === 'MethodDefinition');
  for (const field of methods.flatMap((node) => fieldsSetBy(node, context))) {
    if (!known.has(field.name)) members.push(field);
    known.add(field.name);
  }
  return {
    members: members.filter(({ name, isAbstract }) => !name.startsWith('_') || isAbstract),
    isOpen: nodes.some(({ type }) => type === 'SpreadElement' || type === 'TSIndexSignature'),
  };
}

function nameOf(node: Node): string | undefined {
  if (node.type === 'TSEnumMember') return keyName(node.id);
  if (node.type === 'TSParameterProperty') {
    const { parameter } = node;
    return keyName(parameter.type === 'AssignmentPattern' ? parameter.left : parameter);
  }
  return 'key' in node ? keyName(node.key, 'computed' in node && node.computed) : undefined;
}

function kindOf(node: Node): string | undefined {
  return 'kind' in node ? node.kind : undefined;
}

function isStatic(node: Node): boolean {
  return 'static' in node && node.static === true;
}

function isReadonly(node: Node): boolean {
  return kindOf(node) === 'get' || ('readonly' in node && node.readonly === true);
}

function isAbstract(node: Node): boolean {
  return node.type.startsWith('TSAbstract');
}

function accessOf(node: Node): string | null | undefined {
  return 'accessibility' in node ? node.accessibility : undefined;
}

function isPrivate(node: Node): boolean {
  return accessOf(node) === 'private';
}

function annotationOf(node: Node): Node | null | undefined {
  return 'typeAnnotation' in node ? node.typeAnnotation : undefined;
}

function functionOf(node: Node): FunctionLike | undefined {
  switch (node.type) {
    case 'MethodDefinition':
    case 'TSAbstractMethodDefinition':
    case 'PropertyDefinition':
    case 'Property':
      return annotationOf(node) ? undefined : asFunction(node.value);
    default:
      return asFunction(node);
  }
}

/** `nodes` are its overloads, or its getter and setter. */
function memberOf(nodes: NonEmpty<Node>, context: ShapeContext): Member {
  const [first] = nodes;
  const name = nameOf(first) ?? '';
  const isOptional = 'optional' in first && first.optional === true;
  const label = `${isStatic(first) ? 'static ' : ''}${name}${isOptional ? '?' : ''}`;
  const common = {
    name,
    line: context.lineAt('key' in first ? first.key.start : first.start),
    ...(isOptional && { isOptional }),
    ...(isStatic(first) && { isStatic: true }),
    ...(nodes.every(isReadonly) && { isReadonly: true }),
    ...(isAbstract(first) && { isAbstract: true }),
    ...(accessOf(first) === 'protected' && { isProtected: true }),
    ...(isOverride(first, name, context) && { isOverride: true }),
    ...(isInternal(first, context) && { isInternal: true }),
  };
  const functions = nodes.flatMap((node) => functionOf(node) ?? []);
  const isAccessor = kindOf(first) === 'get' || kindOf(first) === 'set';
  if (functions.length > 0 && !isAccessor) {
    const role = kindOf(first) === 'constructor' ? 'constructor' : 'method';
    return { ...common, role, ...functionShape(label, functions, context) };
  }
  const getter = nodes.find((node) => kindOf(node) === 'get');
  const annotation = getter ? functionOf(getter)?.returnType : annotationOf(first);
  const written = annotation ? context.source(annotation.start, annotation.end) : '';
  const shape = context.typeShape(annotation, context);
  return { ...common, role: 'property', shape, text: onOneLine(label + written) };
}

function isOverride(node: Node, name: string, context: ShapeContext): boolean {
  if ('override' in node && node.override) return true;
  return (
    node.type === 'MethodDefinition' &&
    context.source(node.start, node.end).includes(`super.${name}(`)
  );
}

function isInternal(node: Node, context: ShapeContext): boolean {
  return (
    (accessOf(node) === 'protected' && !isAbstract(node)) || context.isMarkedInternal(node.start)
  );
}

/** Parameter properties, and in JavaScript each `this.name = …`. */
function fieldsSetBy(definition: Node, context: ShapeContext): Member[] {
  const node = functionOf(definition);
  const fields: Member[] = [];
  for (const parameter of node?.params ?? []) {
    if (parameter.type !== 'TSParameterProperty' || isPrivate(parameter)) continue;
    const { name, shape } = parameterOf(parameter, context);
    fields.push({
      name,
      shape,
      role: 'property',
      text: onOneLine(context.source(parameter.parameter.start, parameter.end)),
      line: context.lineAt(parameter.start),
      isInternal: isInternal(parameter, context),
      ...(isReadonly(parameter) && { isReadonly: true }),
    });
  }
  const statements = node?.type === 'FunctionExpression' ? node.body?.body : undefined;
  for (const statement of context.isTyped ? [] : (statements ?? [])) {
    const name = fieldAssignedBy(statement);
    if (name === undefined) continue;
    const line = context.lineAt(statement.start);
    // JavaScript does not say which fields are meant for users.
    fields.push({ name, shape: ANY, role: 'property', text: name, line, isInternal: true });
  }
  return fields;
}

function fieldAssignedBy(statement: Node): string | undefined {
  if (statement.type !== 'ExpressionStatement') return undefined;
  if (statement.expression.type !== 'AssignmentExpression') return undefined;
  const { left } = statement.expression;
  const isOnThis = left.type === 'MemberExpression' && left.object.type === 'ThisExpression';
  return isOnThis ? keyName(left.property, left.computed) : undefined;
}
