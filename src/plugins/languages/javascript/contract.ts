import type { Class, Node, TSInterfaceDeclaration } from 'oxc-parser';
import { ANY, type DeclaredShape, onOneLine, type Shape } from '../shapes.ts';
import { memberShapes } from './member-shapes.ts';
import { contextInside, type ShapeContext } from './shape-context.ts';
import { asFunction, functionShape } from './signatures.ts';
import { dottedName, keyName, unwrap } from './syntax.ts';
import { referenceShape, typeShape } from './type-shapes.ts';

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

/** What the parts of one top-level declaration promise together. */
export function contractOf(
  owner: string,
  nodes: readonly Node[],
  context: ShapeContext,
): DeclaredShape {
  const name = owner.slice(owner.lastIndexOf('.') + 1);
  const [first] = nodes;
  if (!first) return { shape: ANY, text: name };
  const typeParameters = [...contextInside(first, context).variables.keys()];
  const values = nodes.filter((node) => !isTypeDeclaration(node));
  return {
    ...declaredShape(name, nodes, context),
    ...(values.length === 0 && { isType: true }),
    ...(values.length > 0 && values.every(context.isAmbient) && { isAmbient: true }),
    ...(typeParameters.length > 0 && { typeParameters }),
    ...(context.isMarkedInternal(first.start) && { isInternal: true }),
  };
}

function isTypeDeclaration({ type }: Node): boolean {
  return type === 'TSInterfaceDeclaration' || type === 'TSTypeAliasDeclaration';
}

function declaredShape(name: string, nodes: readonly Node[], context: ShapeContext): DeclaredShape {
  const annotated = (prefix: string, type: Node, inside: ShapeContext): DeclaredShape => ({
    shape: typeShape(type, inside),
    text: onOneLine(prefix + context.source(type.start, type.end)),
  });
  for (const node of nodes) {
    if (
      node.type === 'VariableDeclarator' &&
      node.id.type === 'Identifier' &&
      node.id.typeAnnotation
    )
      return annotated(name, node.id.typeAnnotation, context);
  }
  const values = nodes.flatMap((node) => valueIn(node) ?? []);
  const functions = values.flatMap((value) => asFunction(value) ?? []);
  if (functions.length > 0)
    return functionShape(name === 'default' ? '' : name, functions, context);

  const interfaces = values.filter((value) => value.type === 'TSInterfaceDeclaration');
  for (const value of values) {
    switch (value.type) {
      case 'ClassDeclaration':
      case 'ClassExpression':
        return { shape: classShape(value, interfaces, context), text: `class ${name}` };
      case 'TSTypeAliasDeclaration':
        return annotated(`type ${name} = `, value.typeAnnotation, contextInside(value, context));
      case 'TSEnumDeclaration':
        return { shape: listShape('enum', value.body.members, context), text: `enum ${name}` };
      case 'ObjectExpression':
        return { shape: listShape('value', value.properties, context, nodes), text: name };
      case 'Identifier':
        return { shape: { kind: 'named', name: value.name, args: [] }, text: name };
    }
  }
  if (interfaces.length === 0) return { shape: ANY, text: name };
  return { shape: interfaceShape(interfaces, context), text: `interface ${name}` };
}

/** What a part gives the name to stand for. */
function valueIn(node: Node): Node | undefined {
  if (node.type === 'VariableDeclarator')
    return node.init && node.id.type === 'Identifier' ? unwrap(node.init) : undefined;
  if (node.type === 'Property') return unwrap(node.value);
  if (node.type !== 'ExpressionStatement') return unwrap(node);
  if (node.expression.type !== 'AssignmentExpression') return undefined;
  // `exports.a = …` gives a value, and `a.b = …` only adds to one.
  const path = dottedName(node.expression.left).replace('module.', '').split('.');
  return path[0] === 'exports' && path.length <= 2 ? unwrap(node.expression.right) : undefined;
}

function listShape(
  form: 'enum' | 'value',
  members: readonly Node[],
  context: ShapeContext,
  parts: readonly Node[] = [],
): Shape {
  const listed = memberShapes(members, context);
  // Further parts may assign more members.
  return { kind: 'object', form, bases: [], ...listed, isOpen: listed.isOpen || parts.length > 1 };
}

function interfaceShape(nodes: readonly TSInterfaceDeclaration[], outside: ShapeContext): Shape {
  const context = nodes[0] ? contextInside(nodes[0], outside) : outside;
  const members = nodes.flatMap((node) => node.body.body);
  const bases = nodes
    .flatMap((node) => node.extends)
    .map((base) => referenceShape(base.expression, base.typeArguments?.params, context));
  return { kind: 'object', form: 'type', bases, ...memberShapes(members, context) };
}

function classShape(
  node: Class,
  merged: readonly TSInterfaceDeclaration[],
  outside: ShapeContext,
): Shape {
  const context = contextInside(node, outside);
  const { superClass, superTypeArguments } = node;
  const members = [...node.body.body, ...merged.flatMap(({ body }) => body.body)];
  const implemented = context.isTyped ? (node.implements ?? []) : [];
  return {
    kind: 'object',
    form: 'class',
    bases: superClass ? [referenceShape(superClass, superTypeArguments?.params, context)] : [],
    implemented: implemented.map(({ expression }) => referenceShape(expression, [], context)),
    ...memberShapes(members, context),
  };
}
