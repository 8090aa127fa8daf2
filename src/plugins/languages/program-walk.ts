// Looks through a file's program for what is written there, without following it.

import type { Expression, FunctionCode, Statement } from './constants.ts';

export type Call = Extract<Expression, { is: 'call' }>;

/** What stands around an expression. */
export interface Around {
  /** The name that it is assigned to, or the key or the argument that it is given as. */
  name?: string | undefined;
  /** The whole target, as in `app.config.DEBUG`. */
  target?: string | undefined;
  /** The innermost call that it is an argument of. */
  call?: Call | undefined;
  owner?: FunctionCode | undefined;
  isConditional?: boolean;
}

export interface Written extends Around {
  node: Expression;
}

/** `a.b().c`, with nothing for a part that has no name. */
export function dottedName(node: Expression): string {
  if (node.is === 'name') return node.name;
  if (node.is === 'call') return `${dottedName(node.callee)}()`;
  if (node.is !== 'member') return '';
  return `${dottedName(node.of)}.${node.key.is === 'literal' ? node.key.value : ''}`;
}

/** Every expression, each before those inside it. */
export function writtenIn(body: readonly Statement[], around: Around = {}): Written[] {
  const found: Written[] = [];
  visitStatements(body, around, found);
  return found;
}

export function writtenWithin(node: Expression): Written[] {
  return writtenIn([{ is: 'evaluate', value: node }]);
}

export function callsIn(body: readonly Statement[]): (Around & { node: Call; callee: string })[] {
  return writtenIn(body).flatMap(({ node, ...around }) =>
    node.is === 'call' ? { ...around, node, callee: dottedName(node.callee) } : [],
  );
}

export function literalOf(node: Expression | undefined): unknown {
  return node?.is === 'literal' ? node.value : undefined;
}

function visitStatements(body: readonly Statement[], outer: Around, found: Written[]): void {
  const around = { owner: outer.owner, isConditional: outer.isConditional === true };
  for (const statement of body) {
    if (statement.is === 'declare')
      visitAssigned(dottedName(statement.target), statement.value, around, found);
    else if (statement.is === 'defer')
      visitAssigned(statement.name, statement.value, around, found);
    else if ('value' in statement) visit(statement.value, around, found);
    else if (statement.is === 'block') visitStatements(statement.body, around, found);
    else if (statement.is === 'if' || statement.is === 'each') {
      visit(statement.is === 'if' ? statement.test : statement.of, around, found);
      const inner = statement.is === 'if' ? [...statement.yes, ...statement.no] : statement.body;
      const isMain = statement.is === 'if' && JSON.stringify(statement.test).includes('"__main__"');
      visitStatements(inner, { ...around, isConditional: around.isConditional || !isMain }, found);
    }
  }
}

function visitAssigned(target: string, value: Expression, around: Around, found: Written[]): void {
  visit(value, { ...around, target, name: target.replace(/.*\./, '') }, found);
}

function visit(node: Expression, around: Around, found: Written[]): void {
  found.push({ node, ...around });
  const unnamed = { ...around, name: undefined, target: undefined };
  const inner = (parts: Expression[], within: Around = unnamed): void => {
    for (const part of parts) visit(part, within, found);
  };
  if (node.is === 'call') {
    inner([node.callee]);
    inner(node.args, { ...unnamed, call: node });
  } else if (node.is === 'object')
    for (const { key, value } of node.properties)
      visitAssigned(`${around.target ?? ''}.${literalOf(key) ?? ''}`, value, around, found);
  else if (node.is === 'assignment')
    visitAssigned(dottedName(node.target), node.value, around, found);
  else if (node.is === 'function')
    visitStatements(
      node.body,
      { ...around, owner: { ...node, name: node.name ?? around.name } },
      found,
    );
  else if (node.is === 'class')
    for (const { name, value } of node.members) {
      if (value) visitAssigned(`${node.name}.${name}`, value, around, found);
    }
  else if (node.is === 'conditional')
    inner([node.test, node.yes, node.no], { ...unnamed, isConditional: true });
  else if (node.is === 'operation') inner(node.operands);
  else if (node.is === 'template') inner(node.parts);
  else if (node.is === 'list') inner(node.items);
  else if (node.is === 'member') inner([node.of, node.key]);
  else if (node.is === 'spread') inner([node.of]);
}
