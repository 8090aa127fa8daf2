import type {
  AssignmentExpression,
  BinaryExpression,
  MemberExpression,
  Node,
  ObjectExpression,
} from 'oxc-parser';
import type { Step } from '../../load-program.ts';
import { block, maybe, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { eachChild } from '../children.ts';
import { stringValue, unwrap } from '../syntax.ts';
import { keysByPosition } from '../type-positions.ts';
import { callStep, isOptionalChain } from './call-steps.ts';
import { accessorStep, classStep, functionStep, memberKey } from './functions.ts';
import { bindPattern } from './patterns.ts';
import type { Translator } from './translator.ts';

const LOGICAL_ASSIGNMENTS = ['||=', '&&=', '??='];

export function expressionStep(written: Node | null | undefined, to: Translator): Step {
  if (!written) return UNKNOWN_STEP;
  const node = unwrap(written);
  switch (node.type) {
    case 'Literal':
      if ('regex' in node || typeof node.value === 'bigint') return UNKNOWN_STEP;
      return { do: 'constant', value: node.value };
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name === 'undefined'
        ? { do: 'constant' }
        : { do: 'read', name: node.name, line: to.lineOf(node) };
    case 'ThisExpression':
      return { do: 'read', name: 'this', line: to.lineOf(node) };
    case 'Super':
      return { do: 'super' };
    case 'MemberExpression':
      return memberStep(node, to);
    case 'JSXMemberExpression':
      return {
        do: 'member',
        of: to.expression(node.object),
        name: node.property.name,
        line: to.lineOf(node),
      };
    case 'CallExpression':
    case 'NewExpression':
      return callStep(node, to);
    case 'TaggedTemplateExpression': {
      const args = [UNKNOWN_STEP, ...node.quasi.expressions.map(to.expression)];
      return { do: 'call', callee: to.expression(node.tag), args, line: to.lineOf(node) };
    }
    case 'FunctionExpression':
    case 'FunctionDeclaration':
    case 'ArrowFunctionExpression':
      return functionStep(node, to);
    case 'ClassExpression':
    case 'ClassDeclaration':
      return classStep(node, to);
    case 'ObjectExpression':
      return objectStep(node, to);
    case 'ArrayExpression': {
      const items = node.elements.map(to.expression);
      const hasSpread = node.elements.some((item) => item?.type === 'SpreadElement');
      return hasSpread ? unknownAfter(items) : { do: 'list', items };
    }
    case 'SpreadElement':
      return { do: 'unpack', value: to.expression(node.argument) };
    case 'AssignmentExpression':
      return assignmentStep(node, to);
    case 'ConditionalExpression':
      return {
        do: 'if',
        test: to.expression(node.test),
        yes: to.expression(node.consequent),
        no: to.expression(node.alternate),
      };
    case 'LogicalExpression': {
      const left = to.expression(node.left);
      const right = to.expression(node.right);
      if (node.operator === '??') return unknownAfter([{ do: 'probe', value: left }, maybe(right)]);
      return { do: node.operator === '&&' ? 'and' : 'or', left, right };
    }
    case 'BinaryExpression':
      return binaryStep(node, to);
    case 'UnaryExpression': {
      const value = to.expression(node.argument);
      if (node.operator === '!') return { do: 'not', value };
      if (node.operator === 'typeof') return { do: 'typeOf', value };
      const toleratesUndefined = ['delete', 'void'].includes(node.operator);
      return unknownAfter([toleratesUndefined ? { do: 'probe', value } : value]);
    }
    case 'SequenceExpression':
      return block(node.expressions.map(to.expression));
    case 'AwaitExpression':
      return {
        do: 'await',
        value: awaitedImport(node.argument, to) ?? to.expression(node.argument),
      };
    case 'TSInstantiationExpression':
      return to.expression(node.expression);
    case 'JSXOpeningElement': {
      // A lower-case tag is an element of the platform, not a name in scope.
      const isPlatform = node.name.type === 'JSXIdentifier' && /^[a-z]/.test(node.name.name);
      return unknownAfter(
        [...(isPlatform ? [] : [node.name]), ...node.attributes].map(to.expression),
      );
    }
    case 'JSXAttribute':
      return to.expression(node.value);
    case 'JSXClosingElement':
    case 'JSXNamespacedName':
    case 'MetaProperty':
      return UNKNOWN_STEP;
    default: {
      const parts: Step[] = [];
      eachChild(node, (child) => parts.push(to.expression(child)), keysByPosition(node).values);
      return unknownAfter(parts);
    }
  }
}

function memberStep(node: MemberExpression, to: Translator): Step {
  const name = memberKey(node.property, node.computed);
  if (node.object.type === 'Super') return { do: 'super', name: name ?? '' };
  const object = to.expression(node.object);
  const of: Step = node.optional ? { do: 'probe', value: object } : object;
  const member: Step = { do: 'member', of, name, line: to.lineOf(node.property) };
  if (name !== undefined) return member;
  const key = to.expression(node.property);
  return unknownAfter([member, isOptionalChain(node) ? maybe(key) : key]);
}

function objectStep(node: ObjectExpression, to: Translator): Step {
  let isOpen = false;
  const members = node.properties.flatMap((part): [string, Step, number][] => {
    const line = to.lineOf(part);
    const name = part.type === 'Property' ? memberKey(part.key, part.computed) : undefined;
    if (part.type === 'Property' && name !== undefined) {
      const value = accessorStep(part.kind, part.value, to);
      return value ? [[name, value, line]] : [];
    }
    isOpen = true;
    const parts = part.type === 'Property' ? [part.key, part.value] : [part.argument];
    return [['', unknownAfter(parts.map(to.expression)), line]];
  });
  return { do: 'object', members, ...(isOpen ? { isOpen } : {}) };
}

function assignmentStep({ operator, left, right }: AssignmentExpression, to: Translator): Step {
  const value = to.expression(right);
  if (operator === '=') return bindPattern(left, value, to);
  const before = to.expression(left);
  const parts: Step[] = LOGICAL_ASSIGNMENTS.includes(operator)
    ? [{ do: 'probe', value: before }, maybe(value)]
    : [before, value];
  return bindPattern(left, unknownAfter(parts), to);
}

function binaryStep(
  node: BinaryExpression | Extract<Node, { operator: 'in' }>,
  to: Translator,
): Step {
  const left = to.expression(node.left);
  const right = to.expression(node.right);
  // Between two strings, `==` converts nothing.
  const isOfStrings = [left, right].every(
    (side) => side.do === 'typeOf' || (side.do === 'constant' && typeof side.value === 'string'),
  );
  const isLoose = node.operator === '==' || node.operator === '!=';
  switch (isLoose && isOfStrings ? `${node.operator}=` : node.operator) {
    case '===':
      return { do: 'equals', left, right };
    case '!==':
      return { do: 'not', value: { do: 'equals', left, right } };
    case '==':
    case '!=':
      return unknownAfter([{ do: 'equals', left, right }]);
    case 'instanceof':
    case 'in':
      return unknownAfter([left, { do: 'unpack', value: right }]);
    default:
      return unknownAfter([left, right]);
  }
}

function awaitedImport(node: Node, to: Translator): Step | undefined {
  const specifier = node.type === 'ImportExpression' ? stringValue(node.source) : undefined;
  return specifier === undefined
    ? undefined
    : { do: 'import', form: 'awaited', specifier, line: to.lineOf(node) };
}
