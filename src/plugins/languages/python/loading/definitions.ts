import type { Node } from 'web-tree-sitter';
import { firstOf } from '../../../../base/collections.ts';
import type { FunctionStep, Step } from '../../load-program.ts';
import { block, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { field, lineOf } from '../../tree-sitter/grammar.ts';
import { definitionIn } from '../top-level.ts';
import type { Translator } from './translator.ts';
import { assignStep, childrenOf, inOwnScope } from './translator.ts';

/** The decorators that only say how a method is called. */
const METHOD_KINDS = new Map<string, Partial<FunctionStep>>([
  ['staticmethod', {}],
  ['classmethod', { receives: 'class' }],
  ['property', { receives: 'instance', isGetter: true }],
]);

/** A `def` or a `class`, with its decorators. */
export function definitionStep(statement: Node, to: Translator): Step {
  const node = definitionIn(statement);
  const decorators = childrenOf(statement).flatMap((child) =>
    child.type === 'decorator' ? childrenOf(child) : [],
  );
  const methodKind = firstOf(decorators, ({ text }) => METHOD_KINDS.get(text));
  const isClass = node.type === 'class_definition';
  let value = isClass
    ? classBodyStep(node, to)
    : { ...pythonFunction(node, to), ...(methodKind ?? { receives: 'instance' }) };
  for (const decorator of decorators.filter(({ text }) => !METHOD_KINDS.has(text)).reverse()) {
    value = {
      do: 'call',
      callee: to.expression(decorator),
      args: [value],
      line: lineOf(decorator),
    };
  }
  const name = field(node, 'name');
  const annotated = isClass ? [] : [...childrenOf(field(node, 'parameters')), node];
  const annotations = annotated.map((part) =>
    annotationStep(field(part, 'type') ?? field(part, 'return_type'), to),
  );
  return assignStep(name?.text ?? '', block([unknownAfter(annotations), value]), name ?? node, to);
}

export function annotationStep(type: Node | undefined, to: Translator): Step {
  return type && !to.skipsAnnotations
    ? { do: 'annotation', value: to.expression(type) }
    : UNKNOWN_STEP;
}

/** Of a `def` or a `lambda`. */
export function pythonFunction(node: Node, to: Translator): FunctionStep {
  const params: string[] = [];
  const starred: string[] = [];
  const defaults: Record<string, Step> = {};
  for (const parameter of childrenOf(field(node, 'parameters'))) {
    const name = parameter.descendantsOfType('identifier')[0]?.text;
    // Those after `*args` come by name alone, and are left unknown.
    if (parameter.text.startsWith('*') || starred.length > 0) starred.push(name ?? '*');
    else if (name) params.push(name);
    const value = field(parameter, 'value');
    if (name && value) defaults[name] = to.expression(value);
  }

  const written = field(node, 'body');
  // Calling a generator or a coroutine runs none of its body.
  const isLazy =
    node.text.startsWith('async') || Boolean(written?.descendantsOfType('yield').length);
  const { body, locals } = inOwnScope(to, (): Step[] => {
    if (isLazy) return [];
    return [
      node.type === 'lambda'
        ? { do: 'return', value: to.expression(written) }
        : to.statement(written),
    ];
  });
  const outer =
    written?.descendantsOfType(['global_statement', 'nonlocal_statement']).flatMap(childrenOf) ??
    [];
  const isOwn = (name: string): boolean =>
    !params.includes(name) && !outer.some(({ text }) => text === name);
  return { do: 'function', params, defaults, locals: [...starred, ...locals.filter(isOwn)], body };
}

function classBodyStep(node: Node, to: Translator): Step {
  const bases = childrenOf(field(node, 'superclasses')).map((base) =>
    base.type === 'keyword_argument'
      ? unknownAfter([to.expression(field(base, 'value'))])
      : to.expression(base),
  );
  const { body } = inOwnScope(to, () => [to.statement(field(node, 'body'))]);
  return { do: 'classBody', bases, body };
}
