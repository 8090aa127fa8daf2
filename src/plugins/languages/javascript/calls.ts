import type { Node } from 'oxc-parser';
import { lineFinder } from '../../../base/text.ts';
import { type Call, type Calls, passesTextOn, type Value } from '../calls.ts';
import { eachChild } from './children.ts';
import type { ScriptDialect } from './definition.ts';
import { parse } from './parse.ts';
import { splitSource } from './read.ts';
import { boundNames, dottedName, isFunction, keyName, stringValue, unwrap } from './syntax.ts';

function chainOf(wrapped: Node): string {
  const node = unwrap(wrapped);
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'CallExpression' || node.type === 'NewExpression')
    return `${chainOf(node.callee)}()`;
  if (node.type !== 'MemberExpression') return dottedName(node);
  return `${chainOf(node.object)}.${keyName(node.property, node.computed) ?? '[]'}`;
}

function namesIn(wrapped: Node): string[] {
  const node = unwrap(wrapped);
  if (node.type === 'Identifier' || node.type === 'MemberExpression') return [chainOf(node)];
  if (node.type === 'TemplateLiteral') return node.expressions.flatMap(namesIn);
  if (node.type === 'AwaitExpression') return namesIn(node.argument);
  if (
    node.type === 'LogicalExpression' ||
    (node.type === 'BinaryExpression' && node.operator === '+')
  )
    return [node.left, node.right].flatMap(namesIn);
  if (node.type !== 'CallExpression') return [];
  const callee = chainOf(node.callee);
  return [callee, ...(passesTextOn(callee) ? node.arguments.flatMap(namesIn) : [])];
}

function assignmentIn(node: Node): { target?: Node; value?: Node | null } {
  if (node.type === 'VariableDeclarator') return { target: node.id, value: node.init };
  return node.type === 'AssignmentExpression' ? { target: node.left, value: node.right } : {};
}

export function scriptCalls(text: string, dialect: ScriptDialect): Calls {
  const found: Calls = { calls: [], assignments: [] };
  const { script, syntax } = splitSource(text, dialect);
  const parsed = parse(script, syntax);
  if (!('program' in parsed)) return found;
  const lineAt = lineFinder(text);
  const valueAt = (wrapped: Node): Value => {
    const node = unwrap(wrapped);
    const string = stringValue(node);
    return {
      line: lineAt(node.start),
      text: script.slice(node.start, Math.min(node.end, node.start + 200)),
      string,
      names: namesIn(node),
      isBuilt:
        string === undefined &&
        (node.type === 'TemplateLiteral' ||
          (node.type === 'BinaryExpression' && node.operator === '+')),
      isFunction: isFunction(node),
    };
  };
  const callAt = (node: Node, scopes: number[]): Call | undefined => {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
    const properties = node.arguments.flatMap((argument) =>
      argument.type === 'ObjectExpression' ? argument.properties : [],
    );
    const named = properties.flatMap((item) =>
      item.type === 'Property' ? [[keyName(item.key, item.computed), valueAt(item.value)]] : [],
    );
    // In a chain over several lines, the call is where its name is.
    const line = lineAt(Math.max(node.start, node.callee.end - 1));
    return {
      callee: chainOf(node.callee),
      line,
      args: node.arguments.map(valueAt),
      named: Object.fromEntries(named),
      scopes,
    };
  };
  const visit = (node: Node, scopes: number[], isDecorator: boolean): void => {
    const { target, value } = assignmentIn(node);
    if (target && value) {
      const targets = target.type === 'MemberExpression' ? [chainOf(target)] : boundNames(target);
      found.assignments.push({
        targets,
        value: valueAt(value),
        call: callAt(unwrap(value), scopes),
        scopes,
      });
    }
    const inner = isFunction(node) ? [lineAt(node.start), ...scopes] : scopes;
    eachChild(node, (child) => visit(child, inner, node.type === 'Decorator'));
    // After its parts, so that a chain comes in the order in which it runs.
    const call = callAt(node, scopes);
    if (call) found.calls.push({ ...call, isDecorator });
  };
  visit(parsed.program, [], false);
  return found;
}
