import type { CallExpression, NewExpression, Node } from 'oxc-parser';
import type { Step } from '../../load-program.ts';
import { UNKNOWN_STEP, withValue } from '../../load-program.ts';
import { HOLE, pathText } from '../path-expressions.ts';
import { dottedName, propertyValue, stringValue } from '../syntax.ts';
import { accessorStep } from './functions.ts';
import type { Translator } from './translator.ts';

type CallNode = CallExpression | NewExpression;

export function callStep(node: CallNode, to: Translator): Step {
  const known = builtInCall(node, to);
  if (known) return known;
  const call = (callee: Step): Step => ({
    do: 'call',
    callee,
    args: node.arguments.map(to.expression),
    line: to.lineAt(Math.max(node.start, node.callee.end - 1)),
    ...(node.type === 'NewExpression' && { isNew: true }),
    ...(node.arguments.some(({ type }) => type === 'SpreadElement') && { hasSpread: true }),
  });
  const callee = to.expression(node.callee);
  if (node.type === 'NewExpression' || !isOptionalChain(node)) return call(callee);
  return withValue({ do: 'probe', value: callee }, node.end, (held) => [
    { do: 'and', left: held, right: call(held) },
  ]);
}

/** Whether a `?.` in it, or further left in its chain, can cut it short. */
export function isOptionalChain(node: Node): boolean {
  if (node.type === 'CallExpression') return node.optional || isOptionalChain(node.callee);
  return node.type === 'MemberExpression' && (node.optional || isOptionalChain(node.object));
}

/** The calls by which CommonJS code imports and exports. */
function builtInCall(node: CallNode, to: Translator): Step | undefined {
  const [first, second, third] = node.arguments;
  const line = to.lineOf(node);
  switch (dottedName(node.callee)) {
    case 'require':
    case 'module.require': {
      const specifier = pathText(first);
      return specifier.includes(HOLE)
        ? undefined
        : { do: 'import', form: 'require', specifier, line };
    }
    case 'Object.freeze':
      return to.expression(first);
    case 'Object.defineProperty': {
      const name = stringValue(second);
      if (name === undefined) return undefined;
      const getter = propertyValue(third, 'get');
      const value = getter
        ? accessorStep('get', getter, to)
        : to.expression(propertyValue(third, 'value'));
      return {
        do: 'setMember',
        of: to.expression(first),
        name,
        value: value ?? UNKNOWN_STEP,
        line,
      };
    }
    case 'Object.assign': {
      const added = node.arguments.length === 2 ? to.expression(second) : undefined;
      if (added?.do !== 'object' || added.isOpen) return undefined;
      return withValue(to.expression(first), node.end, (of) => [
        ...added.members.map(
          ([name, value, at]): Step => ({ do: 'setMember', of, name, value, line: at }),
        ),
        of,
      ]);
    }
    default:
      return undefined;
  }
}
