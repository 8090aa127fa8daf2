import type { Node } from 'oxc-parser';
import type { Step } from '../../load-program.ts';
import { block, UNKNOWN_STEP, unknownAfter, withValue } from '../../load-program.ts';
import { keyName, unwrap } from '../syntax.ts';
import type { Translator } from './translator.ts';

/** Gives `value` to the left side of a declaration or an assignment, or to a parameter. */
export function bindPattern(pattern: Node, value: Step, to: Translator): Step {
  const target = unwrap(pattern);
  const line = to.lineOf(target);
  switch (target.type) {
    case 'Identifier': {
      // Nothing comes of an unset value that is never looked at.
      const kept: Step = to.isUsed(target.name) ? value : { do: 'probe', value };
      return { do: 'assign', name: target.name, value: kept, line };
    }
    case 'MemberExpression': {
      const name = keyName(target.property, target.computed);
      const object = to.expression(target.object);
      const of = name === undefined ? block([to.expression(target.property), object]) : object;
      return { do: 'setMember', of, name, value, line };
    }
    case 'AssignmentPattern':
      return withValue(value, target.end, (given) => {
        const test: Step = { do: 'equals', left: given, right: { do: 'constant' } };
        return [
          bindPattern(
            target.left,
            { do: 'if', test, yes: to.expression(target.right), no: given },
            to,
          ),
        ];
      });
    case 'ObjectPattern':
      return withValue(value, -target.start, (object) =>
        target.properties.map((part) => {
          if (part.type !== 'Property')
            return bindPattern(part.argument, { do: 'unpack', value: object }, to);
          const name = keyName(part.key, part.computed);
          const member: Step = { do: 'member', of: object, name, line: to.lineOf(part) };
          const bound = bindPattern(part.value, member, to);
          return name === undefined ? block([to.expression(part.key), bound]) : bound;
        }),
      );
    case 'ArrayPattern': {
      const items = target.elements.flatMap((item) =>
        item ? bindPattern(item, UNKNOWN_STEP, to) : [],
      );
      return block([{ do: 'unpack', value }, ...items]);
    }
    case 'RestElement':
      return bindPattern(target.argument, UNKNOWN_STEP, to);
    case 'TSParameterProperty':
      return bindPattern(target.parameter, value, to);
    default:
      return unknownAfter([value]);
  }
}
