// An interpreter that gives up wherever it would need more than the snapshot. Expressions and
// statements contain each other, so they share this file.

import type { Expression, Property, Statement } from '../languages/constants.ts';
import { classOf } from './classes.ts';
import { christened, closureOf, type Interpreter } from './closures.ts';
import {
  bindingOf,
  inDoubt,
  innerScope,
  isGivingUp,
  type Scope,
  spend,
  valueOfName,
} from './evaluation.ts';
import { invoke } from './library.ts';
import { memberOf } from './members.ts';
import { concatenate, isPrimitive, operate } from './operators.ts';
import { compilePattern } from './patterns.ts';
import type { Value } from './value.ts';
import {
  Choice,
  choiceOf,
  copyFields,
  deferred,
  Fields,
  optionsOf,
  spreadItems,
  truthOf,
  Unknown,
} from './value.ts';

type Of<Kind> = Extract<Expression | Statement, { is: Kind }>;
/** `perhaps left` is a `return` or `continue` under an unknown condition. */
type Ending = 'went on' | 'skipped' | 'returned' | 'perhaps left';

const INTERPRETER: Interpreter = { evaluate, run, assign };

export function evaluate(node: Expression, scope: Scope): Value {
  const { evaluation, path } = scope;
  const at = { path, line: node.line };
  const of = (part: Expression): Value => evaluate(part, scope);
  spend(evaluation);
  switch (node.is) {
    case 'literal':
      return node.value;
    case 'pattern':
      return compilePattern(node.source, node.flags) ?? new Unknown(at);
    case 'name':
      return valueOfName(node.name, scope, at);
    case 'template':
      return concatenate(node.parts.map(of), at);
    case 'list':
      return listOf(node.items, scope);
    case 'spread':
      return of(node.of);
    case 'object':
      return Object.assign(objectOf(node.properties, scope), { isNamed: node.isNamed === true });
    case 'member':
      return memberOf(of(node.of), of(node.key), at, evaluation);
    case 'call': {
      const [callee, args] = [of(node.callee), listOf(node.args, scope)];
      const called = evaluation.observer?.onCall(node, callee, args, at) ?? callee;
      return invoke(called, args, at, evaluation);
    }
    case 'function':
      return closureOf(node, scope, INTERPRETER);
    case 'class':
      return evaluation.host ? classOf(node, scope, INTERPRETER) : new Unknown(at);
    case 'operation': {
      if (['&&', '||', '??'].includes(node.operator)) return shortCircuit(node, scope);
      const operands = node.operands.map(of);
      evaluation.observer?.onOperation(node.operator, operands);
      return operate(node.operator, operands, at, evaluation.doubts > 0);
    }
    case 'conditional': {
      const truth = truthOf(of(node.test));
      if (truth !== undefined) return of(truth ? node.yes : node.no);
      return inDoubt(evaluation, () => choiceOf([of(node.yes), of(node.no)]));
    }
    case 'assignment': {
      const value = christened(of(node.value), nameOfTarget(node.target));
      evaluation.observer?.onAssignment(node.target, value, scope);
      assign(node.target, value, scope, false);
      return value;
    }
    case 'opaque':
      return new Unknown(at);
  }
}

function listOf(items: Expression[], scope: Scope): Value[] {
  const list = items.flatMap((item) =>
    item.is === 'spread' ? spreadItems(evaluate(item, scope)) : [evaluate(item, scope)],
  );
  spend(scope.evaluation, list.length);
  return list;
}

function objectOf(properties: Property[], scope: Scope): Fields {
  const fields = new Fields();
  for (const { key, value, span } of properties) {
    const name = key && evaluate(key, scope);
    if (!key) copyFields(fields, evaluate(value, scope));
    else if (!isPrimitive(name))
      fields.rest = new Unknown(
        { path: scope.path, line: key.line },
        '',
        scope.evaluation.host && [evaluate(value, scope)],
      );
    else {
      fields.set(String(name), christened(evaluate(value, scope), String(name)));
      if (span) fields.spans.set(String(name), { path: scope.path, span });
    }
  }
  spend(scope.evaluation, fields.size);
  return fields;
}

function shortCircuit({ operator, operands }: Of<'operation'>, scope: Scope): Value {
  const [left, right] = operands;
  if (!left || !right) return undefined;
  const options = optionsOf(evaluate(left, scope));
  const decides = (option: Value): boolean =>
    operator === '??' ? (option ?? null) !== null : Boolean(option) === (operator === '||');
  const kept = options.flatMap((option): Value[] => {
    // Whatever makes `&&` stop is as good as false.
    if (option instanceof Unknown) return [operator === '&&' ? false : option];
    return decides(option) ? [option] : [];
  });
  if (kept.length === 0) return evaluate(right, scope);
  if (options.every((option) => !(option instanceof Unknown) && decides(option)))
    return choiceOf(kept);
  return choiceOf([...kept, inDoubt(scope.evaluation, () => evaluate(right, scope))]);
}

function nameOfTarget(target: Expression): string | undefined {
  if (target.is === 'name') return target.name;
  return target.is === 'member' && target.key.is === 'literal'
    ? String(target.key.value)
    : undefined;
}

function assign(target: Expression, value: Value, scope: Scope, declares: boolean): void {
  const { evaluation, path } = scope;
  const at = { path, line: target.line };
  /** Under an unknown condition the new value holds, and after it either may. */
  const write = (get: () => Value, set: (now: Value) => void): void => {
    const old = get();
    set(value);
    if (evaluation.doubts > 0) evaluation.afterDoubt.push(() => set(choiceOf([old, get()])));
  };
  switch (target.is) {
    case 'name': {
      const binding = declares ? undefined : bindingOf(scope, target.name);
      if (binding && 'value' in binding)
        write(
          () => binding.value,
          (now) => Object.assign(binding, { value: now }),
        );
      else scope.names.set(target.name, { value });
      return;
    }
    case 'assignment': {
      const filled = optionsOf(value).map((option) =>
        option === undefined ? evaluate(target.value, scope) : option,
      );
      assign(target.target, choiceOf(filled), scope, declares);
      return;
    }
    case 'member': {
      const key = evaluate(target.key, scope);
      for (const owner of optionsOf(evaluate(target.of, scope))) {
        if (Array.isArray(owner)) owner.push(choiceOf([value, undefined]));
        // To set a property of installed code counts as a call of `name=`.
        if (owner instanceof Unknown && typeof key === 'string')
          evaluation.host?.onUnknownCall(
            new Unknown(at, `${owner.origin}.${key}=()`, [value], owner),
          );
        if (!(owner instanceof Fields)) continue;
        if (isPrimitive(key)) {
          write(
            () => Map.prototype.get.call(owner, String(key)),
            (now) => owner.set(String(key), now),
          );
        } else owner.rest = new Unknown(at);
      }
      return;
    }
    case 'list':
      for (const [index, item] of target.items.entries()) {
        if (item.is === 'spread')
          assign(item.of, Array.isArray(value) ? value.slice(index) : value, scope, declares);
        else {
          const part = Array.isArray(value) ? value[index] : memberOf(value, index, at, evaluation);
          assign(item, part, scope, declares);
        }
      }
      return;
    case 'object': {
      const takesRest = target.properties.some(({ value: part }) => part.is === 'spread');
      const others = copyFields(new Fields(), takesRest ? value : undefined);
      for (const { key, value: part } of target.properties) {
        const name = key && evaluate(key, scope);
        others.delete(String(name));
        if (part.is === 'spread') assign(part.of, others, scope, declares);
        else assign(part, memberOf(value, name, at, evaluation), scope, declares);
      }
    }
  }
}

export function run(statements: Statement[], scope: Scope): Ending {
  for (const [index, statement] of statements.entries()) {
    const ending = scope.evaluation.host ? runOrSkip(statement, scope) : runOne(statement, scope);
    if (ending === 'went on') continue;
    if (ending !== 'perhaps left') return ending;
    const runRest = (): Ending => run(statements.slice(index + 1), scope);
    // An application that leaves early has failed to start, which says nothing about its routes.
    const rest = scope.evaluation.host ? runRest() : inDoubt(scope.evaluation, runRest);
    return rest === 'returned' ? rest : ending;
  }
  return 'went on';
}

/** One statement with too many outcomes must not hide the rest of an application. */
function runOrSkip(node: Statement, scope: Scope): Ending {
  try {
    return runOne(node, scope);
  } catch (error) {
    if (!isGivingUp(error) || scope.evaluation.stepsLeft < 0) throw error;
    return 'went on';
  }
}

function runOne(node: Statement, scope: Scope): Ending {
  spend(scope.evaluation);
  switch (node.is) {
    case 'evaluate':
      evaluate(node.value, scope);
      return 'went on';
    case 'declare':
      assign(
        node.target,
        christened(evaluate(node.value, scope), nameOfTarget(node.target)),
        scope,
        true,
      );
      return 'went on';
    case 'defer':
      scope.names.set(
        node.name,
        deferred({ path: scope.path, line: node.value.line }, () => evaluate(node.value, scope)),
      );
      return 'went on';
    case 'import':
      bindImport(node, scope);
      return 'went on';
    case 'return':
      scope.results.push(evaluate(node.value, scope));
      return 'returned';
    case 'skip':
      return 'skipped';
    case 'block':
      return run(node.body, innerScope(scope));
    case 'if': {
      const truth = truthOf(evaluate(node.test, scope));
      if (truth !== undefined) return run(truth ? node.yes : node.no, scope);
      const yes = inDoubt(scope.evaluation, () => run(node.yes, scope));
      const no = inDoubt(scope.evaluation, () => run(node.no, scope));
      return yes === no ? yes : 'perhaps left';
    }
    case 'each':
      return runLoop(node, scope);
    default:
      // Exports are the module's business.
      return 'went on';
  }
}

function bindImport({ specifier, names, line }: Of<'import'>, scope: Scope): void {
  const at = { path: scope.path, line };
  // An import that binds nothing is there for what it does, and its place among the others counts.
  if (names.length === 0 && scope.evaluation.host) scope.evaluation.importName(specifier, '*', at);
  for (const [local, name] of names) {
    const binding = deferred(at, () => scope.evaluation.importName(specifier, name, at));
    if (local === '*') scope.opened = [...(scope.opened ?? []), binding];
    else scope.names.set(local, binding);
  }
}

function runLoop({ target, of, body }: Of<'each'>, scope: Scope): Ending {
  const returnsBefore = scope.results.length;
  const turn = (item: Value): Ending => {
    const inner = innerScope(scope);
    assign(target, item, inner, true);
    return run(body, inner);
  };
  for (const item of [...spreadItems(evaluate(of, scope))]) {
    if (item instanceof Unknown || item instanceof Choice) {
      for (const option of optionsOf(item))
        if (option !== undefined) inDoubt(scope.evaluation, () => turn(option));
    } else if (turn(item) === 'returned') return 'returned';
  }
  return scope.results.length > returnsBefore ? 'perhaps left' : 'went on';
}
