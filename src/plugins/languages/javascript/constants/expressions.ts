import type { Class, Node } from 'oxc-parser';
import type { Expression, Property, Statement } from '../../constants.ts';
import { awaited } from '../../constants.ts';
import { unwrap } from '../syntax.ts';

export interface Translation {
  lineOf(node: Node): number;
  lastLineOf(node: Node): number;
  sourceOf(node: Node): string;
  statements(node: Node | null): Statement[];
  classOf(node: Class): Expression;
}

export function callOf(name: string, args: Expression[], line: number): Expression {
  return { is: 'call', callee: { is: 'name', name, line }, args, line };
}

/** Translates an expression, or the target of an assignment. */
export function expressionOf(wrapped: Node, translation: Translation): Expression {
  const node = unwrap(wrapped);
  const line = translation.lineOf(node);
  const of = (part: Node | null): Expression =>
    part ? expressionOf(part, translation) : { is: 'literal', line };
  const keyOf = (key: Node, computed: boolean): Expression =>
    key.type === 'Identifier' && !computed ? { is: 'literal', value: key.name, line } : of(key);
  const propertyOf = (part: Node): Property => ({
    ...(part.type === 'Property' && { key: keyOf(part.key, part.computed) }),
    value: of(part.type === 'Property' ? part.value : part),
    span: [part.start, part.end],
  });

  switch (node.type) {
    case 'Literal':
      if ('regex' in node && node.regex)
        return { is: 'pattern', source: node.regex.pattern, flags: node.regex.flags, line };
      if (typeof node.value === 'bigint' || node.value instanceof RegExp) break;
      return { is: 'literal', value: node.value, line };
    case 'Identifier':
      return { is: 'name', name: node.name, line };
    case 'PrivateIdentifier':
      return { is: 'literal', value: `#${node.name}`, line };
    case 'MetaProperty':
      return { is: 'name', name: `${node.meta.name}.${node.property.name}`, line };
    case 'TemplateLiteral': {
      const parts = node.quasis.flatMap(({ value }, at): Expression[] => [
        { is: 'literal', value: value.cooked ?? value.raw, line },
        ...node.expressions.slice(at, at + 1).map(of),
      ]);
      return { is: 'template', parts, line };
    }
    case 'ArrayExpression':
    case 'ArrayPattern':
      return { is: 'list', items: node.elements.map(of), line };
    case 'SpreadElement':
    case 'RestElement':
      return { is: 'spread', of: of(node.argument), line };
    case 'ObjectExpression':
    case 'ObjectPattern':
      return { is: 'object', properties: node.properties.map(propertyOf), line };
    case 'MemberExpression':
      return { is: 'member', of: of(node.object), key: keyOf(node.property, node.computed), line };
    case 'CallExpression':
    case 'NewExpression': {
      // Each call of a chain has the line of its own name.
      const named = node.callee.type === 'MemberExpression' ? node.callee.property : node;
      const args = node.arguments.map(of);
      return { is: 'call', callee: of(node.callee), args, line: translation.lineOf(named) };
    }
    case 'TaggedTemplateExpression':
      return { is: 'call', callee: of(node.tag), args: [of(node.quasi)], line };
    case 'ThisExpression':
      return { is: 'name', name: 'this', line };
    case 'Super':
      return { is: 'name', name: 'super', line };
    case 'TSParameterProperty':
      return of(node.parameter);
    case 'ClassDeclaration':
    case 'ClassExpression':
      return translation.classOf(node);
    case 'TSEnumDeclaration': {
      const properties = node.body.members.map(({ id, initializer }) => ({
        key: keyOf(id, false),
        value: initializer ? of(initializer) : ({ is: 'opaque', line } as const),
      }));
      return { is: 'object', properties, line };
    }
    case 'ImportExpression':
      return callOf('import', [of(node.source)], line);
    case 'AwaitExpression':
      return awaited(of(node.argument));
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression': {
      const body: Statement[] =
        node.body?.type === 'BlockStatement'
          ? translation.statements(node.body)
          : [{ is: 'return', value: of(node.body) }];
      const types = node.params.map((parameter) => typeOf(parameter, translation) ?? '');
      return {
        is: 'function',
        params: node.params.map(of),
        body,
        line,
        lastLine: translation.lastLineOf(node),
        name: node.id?.name,
        ...(node.async && !node.generator && { isAsync: true }),
        ...(types.some(Boolean) && { types }),
      };
    }
    case 'UnaryExpression':
      return { is: 'operation', operator: node.operator, operands: [of(node.argument)], line };
    case 'BinaryExpression':
    case 'LogicalExpression':
      return {
        is: 'operation',
        operator: node.operator,
        operands: [of(node.left), of(node.right)],
        line,
      };
    case 'SequenceExpression':
      return { is: 'operation', operator: ',', operands: node.expressions.map(of), line };
    case 'ConditionalExpression':
      return {
        is: 'conditional',
        test: of(node.test),
        yes: of(node.consequent),
        no: of(node.alternate),
        line,
      };
    case 'AssignmentPattern':
      return { is: 'assignment', target: of(node.left), value: of(node.right), line };
    case 'AssignmentExpression': {
      const target = of(node.left);
      const operator = node.operator.slice(0, -1);
      const value: Expression = operator
        ? { is: 'operation', operator, operands: [target, of(node.right)], line }
        : of(node.right);
      return { is: 'assignment', target, value, line };
    }
    case 'UpdateExpression':
      return { is: 'assignment', target: of(node.argument), value: { is: 'opaque', line }, line };
  }
  return { is: 'opaque', line };
}

/** The written type of a parameter or a field. */
export function typeOf(node: Node, translation: Translation): string | undefined {
  if (node.type === 'TSParameterProperty') return typeOf(node.parameter, translation);
  const written = 'typeAnnotation' in node ? node.typeAnnotation : undefined;
  return written?.type === 'TSTypeAnnotation'
    ? translation.sourceOf(written.typeAnnotation)
    : undefined;
}
