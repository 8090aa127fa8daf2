import type { Node } from 'web-tree-sitter';
import type { Constant, Step } from '../../load-program.ts';
import { block, ITEM, maybe, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { field, lineOf } from '../../tree-sitter/grammar.ts';
import { annotationStep, pythonFunction } from './definitions.ts';
import type { Translator } from './translator.ts';
import { bindTarget, childrenOf, inOwnScope } from './translator.ts';

const CONSTANTS = new Map<string, Constant>([
  ['true', true],
  ['false', false],
  ['none', null],
]);

export function pythonExpression(node: Node | null | undefined, to: Translator): Step {
  if (!node) return UNKNOWN_STEP;
  const { type } = node;
  if (CONSTANTS.has(type)) return { do: 'constant', value: CONSTANTS.get(type) };
  const partOf = (name: string): Step => to.expression(field(node, name));
  switch (type) {
    case 'identifier':
      return nameStep(node.text, { do: 'read', name: node.text, line: lineOf(node) });
    case 'attribute':
    case 'member_type':
      return attributeStep(node, to);
    case 'integer':
      return Number.isNaN(Number(node.text))
        ? UNKNOWN_STEP
        : { do: 'constant', value: Number(node.text) };
    case 'string':
      return stringStep(node, to);
    case 'interpolation':
      return partOf('expression');
    case 'call':
      return pythonCall(node, to);
    case 'lambda':
      return { ...pythonFunction(node, to), receives: 'instance' };
    case 'type':
    case 'parenthesized_expression':
      return to.expression(childrenOf(node)[0]);
    case 'list':
    case 'tuple':
    case 'expression_list': {
      const items = childrenOf(node);
      const steps = items.map(to.expression);
      return items.some((item) => item.type === 'list_splat')
        ? unknownAfter(steps)
        : { do: 'list', items: steps };
    }
    case 'keyword_argument':
      return partOf('value');
    case 'not_operator':
      return { do: 'not', value: partOf('argument') };
    case 'boolean_operator':
      return {
        do: field(node, 'operator')?.text === 'and' ? 'and' : 'or',
        left: partOf('left'),
        right: partOf('right'),
      };
    case 'comparison_operator':
      return comparisonStep(node, to);
    case 'conditional_expression': {
      const [yes = UNKNOWN_STEP, test = UNKNOWN_STEP, no] = childrenOf(node).map(to.expression);
      return { do: 'if', test, yes, no };
    }
    case 'named_expression':
      return bindTarget(field(node, 'name'), partOf('value'), to);
    case 'assignment': {
      const annotation = annotationStep(field(node, 'type'), to);
      if (!field(node, 'right')) return annotation;
      const assignment = bindTarget(field(node, 'left'), partOf('right'), to);
      return annotation === UNKNOWN_STEP ? assignment : block([assignment, annotation]);
    }
    case 'augmented_assignment':
      return bindTarget(field(node, 'left'), unknownAfter([partOf('left'), partOf('right')]), to);
    case 'list_comprehension':
    case 'set_comprehension':
    case 'dictionary_comprehension':
    case 'generator_expression':
      return comprehensionStep(node, to);
    default:
      return unknownAfter(childrenOf(node).map(to.expression));
  }
}

/** `TYPE_CHECKING` is true for type checkers alone. */
export const TYPE_CHECKING_STEP: Step = { do: 'constant', value: false };

function nameStep(name: string | undefined, read: Step): Step {
  return name === 'TYPE_CHECKING' ? TYPE_CHECKING_STEP : read;
}

function attributeStep(node: Node, to: Translator): Step {
  const parts = childrenOf(node);
  const name = parts.at(-1)?.text;
  if (parts[0]?.text === 'super()') return { do: 'super', name };
  return nameStep(name, {
    do: 'member',
    of: to.expression(parts[0]),
    name,
    line: lineOf(parts.at(-1) ?? node),
  });
}

function stringStep(node: Node, to: Translator): Step {
  const parts = node.namedChildren;
  const interpolations = parts.filter(({ type }) => type === 'interpolation');
  if (interpolations.length > 0) return unknownAfter(interpolations.map(to.expression));
  const text = parts.find(({ type }) => type === 'string_content')?.text ?? '';
  // Only a name or a word is worth comparing, and an escape would have to be decoded first.
  return /^\w{0,80}$/.test(text) ? { do: 'constant', value: text } : UNKNOWN_STEP;
}

function pythonCall(node: Node, to: Translator): Step {
  const list = field(node, 'arguments');
  const all = list?.type === 'argument_list' ? childrenOf(list) : [list ?? node];
  const keywords = all.filter(({ type }) => type === 'keyword_argument');
  const named = keywords.map((keyword) => [field(keyword, 'name')?.text, to.expression(keyword)]);
  return {
    do: 'call',
    callee: to.expression(field(node, 'function')),
    args: all.filter(({ type }) => type !== 'keyword_argument').map(to.expression),
    ...(named.length > 0 && { named: Object.fromEntries(named) }),
    ...(all.some(({ type }) => type.endsWith('_splat')) && { hasSpread: true }),
    line: lineOf(node),
  };
}

function comparisonStep(node: Node, to: Translator): Step {
  const operands = childrenOf(node).map(to.expression);
  const [left = UNKNOWN_STEP, right = UNKNOWN_STEP, ...more] = operands;
  const operator = more.length === 0 ? field(node, 'operators')?.type : undefined;
  if (operator === '==' || operator === 'is') return { do: 'equals', left, right };
  if (operator === '!=' || operator === 'is not')
    return { do: 'not', value: { do: 'equals', left, right } };
  return unknownAfter([left, right, ...more.map((operand) => maybe(operand))]);
}

function comprehensionStep(node: Node, to: Translator): Step {
  const [result, ...clauses] = childrenOf(node);
  const first = to.expression(field(clauses[0], 'right'));
  const item: Step = { do: 'read', name: ITEM, line: 0 };
  const { body, locals } = inOwnScope(to, () => {
    let inner = to.expression(result);
    for (const clause of clauses.slice(1).reverse()) {
      const isLoop = clause.type === 'for_in_clause';
      const head = isLoop
        ? bindTarget(
            field(clause, 'left'),
            unknownAfter([to.expression(field(clause, 'right'))]),
            to,
          )
        : to.expression(clause);
      inner = block([head, maybe(inner)]);
    }
    return [bindTarget(field(clauses[0], 'left'), item, to), inner];
  });
  // A generator runs only when something takes its items.
  const over = node.type === 'generator_expression' ? unknownAfter([first]) : first;
  return { do: 'each', over, body: block(body, locals) };
}
