import type { Node } from 'web-tree-sitter';
import type { Step } from '../../load-program.ts';
import { block, ITEM, maybe, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { field, lineOf } from '../../tree-sitter/grammar.ts';
import { importsIn } from '../imports.ts';
import { isDocstring } from '../top-level.ts';
import { definitionStep } from './definitions.ts';
import type { Translator } from './translator.ts';
import { assignStep, bindTarget, childrenOf } from './translator.ts';

/** What an early read raises, and the classes above those. */
const EARLY_READ_ERRORS = /\b(Import|Attribute|Name)Error\b|\b(Base)?Exception\b/;
const CATCHING_CONTEXT = /suppress|[rR]aises/;

export function pythonStatement(node: Node | null | undefined, to: Translator): Step {
  if (!node) return UNKNOWN_STEP;
  const values = (): Step[] => childrenOf(node).map(to.expression);
  switch (node.type) {
    case 'module':
    case 'block':
    case 'else_clause':
    case 'finally_clause':
      return block(
        childrenOf(node)
          .map(to.statement)
          .filter((step) => step !== UNKNOWN_STEP),
      );
    case 'expression_statement':
      return isDocstring(node) && !node.text.startsWith('f') ? UNKNOWN_STEP : block(values());
    case 'import_statement':
    case 'import_from_statement':
      return importSteps(node, to);
    case 'function_definition':
    case 'class_definition':
    case 'decorated_definition':
      return definitionStep(node, to);
    case 'if_statement':
      return branchStep([node, ...node.childrenForFieldName('alternative')], to);
    case 'for_statement':
      return loopStep(node, to);
    case 'while_statement':
      return block([
        to.expression(field(node, 'condition')),
        maybe(to.statement(field(node, 'body'))),
        maybe(to.statement(field(node, 'alternative'))),
      ]);
    case 'try_statement':
      return pythonTry(node, to);
    case 'with_statement':
      return withStep(node, to);
    case 'match_statement':
      return matchStep(node, to);
    case 'return_statement':
      return { do: 'return', value: values()[0] ?? { do: 'constant', value: null } };
    case 'raise_statement':
      return { do: 'throw', value: unknownAfter(values()) };
    case 'assert_statement':
      return unknownAfter(values().slice(0, 1));
    case 'type_alias_statement':
      return bindTarget(node.descendantsOfType('identifier')[0], UNKNOWN_STEP, to);
    default:
      return UNKNOWN_STEP;
  }
}

function importSteps(node: Node, to: Translator): Step {
  const line = lineOf(node);
  const steps = importsIn(node).map(({ specifier, name, local }): Step => {
    if (name === '*') return { do: 'import', form: 'name', specifier, name, line };
    if (name !== undefined)
      return assignStep(local, { do: 'import', form: 'name', specifier, name, line }, node, to);
    const [top = local] = local.split('.');
    const form = local === specifier ? 'package' : 'module';
    return assignStep(top, { do: 'import', form, specifier, line }, node, to);
  });
  return block(steps);
}

/** `clauses` are an `if`, its `elif`s and its `else`. */
function branchStep([clause, ...rest]: Node[], to: Translator): Step {
  if (!clause || clause.type === 'else_clause') return to.statement(clause);
  const test = to.expression(field(clause, 'condition'));
  return {
    do: 'if',
    test,
    yes: to.statement(field(clause, 'consequence')),
    no: branchStep(rest, to),
  };
}

function loopStep(node: Node, to: Translator): Step {
  const items = to.expression(field(node, 'right'));
  const item = bindTarget(field(node, 'left'), { do: 'read', name: ITEM, line: 0 }, to);
  const mayCutShort = node.descendantsOfType(['break_statement', 'continue_statement']).length > 0;
  const body = block([item, to.statement(field(node, 'body'))]);
  return block([
    { do: 'each', over: mayCutShort ? unknownAfter([items]) : items, body },
    maybe(to.statement(field(node, 'alternative'))),
  ]);
}

function pythonTry(node: Node, to: Translator): Step {
  const [body, ...clauses] = childrenOf(node);
  const handlers = clauses.filter(({ type }) => type.startsWith('except'));
  if (handlers.every(raisesAgain))
    return block(
      [body, ...clauses.filter((clause) => !handlers.includes(clause))].map(to.statement),
    );
  const isCaught = handlers.some((handler) => {
    const types = childrenOf(handler).slice(0, -1);
    return types.length === 0 || types.some(({ text }) => EARLY_READ_ERRORS.test(text));
  });
  const tried: Step = { do: 'maybe', body: to.statement(body), isCaught };
  const rest = clauses.map((clause) => {
    if (clause.type === 'finally_clause') return to.statement(clause);
    if (clause.type === 'else_clause') return maybe(to.statement(clause));
    const parts = childrenOf(clause);
    const alias = parts.slice(0, -1).flatMap((part) => part.descendantsOfType('as_pattern_target'));
    return maybe(
      ...alias.map((target) => bindTarget(target, UNKNOWN_STEP, to)),
      to.statement(parts.at(-1)),
    );
  });
  return block([tried, ...rest]);
}

function raisesAgain(handler: Node): boolean {
  const last = childrenOf(childrenOf(handler).at(-1)).at(-1);
  return (
    last?.type === 'raise_statement' &&
    handler.descendantsOfType(['return_statement', 'continue_statement', 'break_statement'])
      .length === 0
  );
}

function withStep(node: Node, to: Translator): Step {
  const [clause] = childrenOf(node);
  const managers = childrenOf(clause).map((item) => {
    const value = field(item, 'value');
    if (value?.type !== 'as_pattern') return to.expression(value);
    return bindTarget(field(value, 'alias'), to.expression(childrenOf(value)[0]), to);
  });
  const body = to.statement(field(node, 'body'));
  const isCaught = CATCHING_CONTEXT.test(clause?.text ?? '');
  return block([...managers, isCaught ? { do: 'maybe', body, isCaught } : body]);
}

/** A pattern may bind any plain name in it. */
function matchStep(node: Node, to: Translator): Step {
  const cases = childrenOf(field(node, 'body')).map((clause) => {
    const patterns = childrenOf(clause).filter(({ type }) => type === 'case_pattern');
    const names = patterns.flatMap((pattern) => pattern.descendantsOfType('identifier'));
    const captures = names.filter(
      ({ parent }) => parent?.namedChildCount === 1 && parent.parent?.type !== 'class_pattern',
    );
    return maybe(
      ...captures.map((name) => bindTarget(name, UNKNOWN_STEP, to)),
      to.statement(field(clause, 'consequence')),
    );
  });
  return block([to.expression(field(node, 'subject')), ...cases]);
}
