import type {
  ForInStatement,
  ForOfStatement,
  Node,
  TryStatement,
  VariableDeclaration,
} from 'oxc-parser';
import type { Step } from '../../load-program.ts';
import { block, ITEM, maybe, UNKNOWN_STEP, unknownAfter } from '../../load-program.ts';
import { eachChild } from '../children.ts';
import { valuesDeclaredBy } from '../scopes.ts';
import { boundNames, isFunction, keyName } from '../syntax.ts';
import { DEFAULT_EXPORT } from '../top-level.ts';
import { isErased } from '../type-positions.ts';
import { bindPattern } from './patterns.ts';
import type { Translator } from './translator.ts';

export function statementStep(node: Node | null | undefined, to: Translator): Step {
  if (!node || isErased(node)) return UNKNOWN_STEP;
  const line = to.lineOf(node);
  switch (node.type) {
    case 'ExpressionStatement': {
      const value = to.expression(node.expression);
      // A module that is loaded for its effects may well be incomplete.
      return value.do === 'import' ? { do: 'probe', value } : value;
    }
    case 'VariableDeclaration':
      return declarationStep(node, to);
    case 'ClassDeclaration':
      return { do: 'assign', name: node.id?.name ?? '', value: to.expression(node), line };
    case 'TSEnumDeclaration': {
      const own = node.body.members.flatMap(({ id }) => keyName(id) ?? []);
      const values = node.body.members.map(({ initializer }) => to.expression(initializer));
      // The compiler works out most members itself, so they may never be read.
      const name = node.id.name;
      return block([{ do: 'assign', name, value: UNKNOWN_STEP, line }, maybe(block(values, own))]);
    }
    case 'TSModuleDeclaration': {
      // An inner name of the namespace hides an outer one, and its exports are not followed.
      const body = to.statement(node.body);
      return block([
        { do: 'assign', name: keyName(node.id) ?? '', value: UNKNOWN_STEP, line },
        body,
      ]);
    }
    case 'ExportNamedDeclaration':
      return to.statement(node.declaration);
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return blockStep(node.body, to);
    case 'IfStatement': {
      const no = node.alternate ? to.statement(node.alternate) : undefined;
      return { do: 'if', test: to.expression(node.test), yes: to.statement(node.consequent), no };
    }
    case 'ReturnStatement':
      return {
        do: 'return',
        value: node.argument ? to.expression(node.argument) : { do: 'constant' },
      };
    case 'ThrowStatement':
      return { do: 'throw', value: to.expression(node.argument) };
    case 'TryStatement':
      return tryStep(node, to);
    case 'ForOfStatement':
    case 'ForInStatement':
      return eachStep(node, to);
    case 'ForStatement': {
      const start =
        node.init?.type === 'VariableDeclaration'
          ? to.statement(node.init)
          : to.expression(node.init);
      const round = maybe(to.statement(node.body), to.expression(node.update));
      return block([start, to.expression(node.test), round], blockNames([node.init]));
    }
    case 'WhileStatement':
    case 'DoWhileStatement':
      return block([to.expression(node.test), maybe(to.statement(node.body))]);
    case 'SwitchStatement': {
      const cases = node.cases.map(({ test, consequent }) =>
        maybe(to.expression(test), ...consequent.map(to.statement)),
      );
      const names = blockNames(node.cases.flatMap(({ consequent }) => consequent));
      return block([to.expression(node.discriminant), block(cases, names)]);
    }
    case 'LabeledStatement':
    case 'WithStatement':
      return maybe(to.statement(node.body));
    default:
      return UNKNOWN_STEP;
  }
}

/** The assignments of the functions that these statements declare, which come before all else. */
export function hoistedSteps(statements: readonly Node[], to: Translator): Step[] {
  return statements.flatMap((statement): Step[] => {
    const node = declarationIn(statement);
    if (node.type !== 'FunctionDeclaration' || isErased(node)) return [];
    return [
      {
        do: 'assign',
        name: node.id?.name ?? DEFAULT_EXPORT,
        value: to.expression(node),
        line: to.lineOf(node),
      },
    ];
  });
}

/** What stands behind `export`, or else the statement itself. */
export function declarationIn(statement: Node): Node {
  const isExport =
    statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

function blockStep(statements: Node[], to: Translator): Step {
  const steps = statements.map(to.statement).filter((step) => step !== UNKNOWN_STEP);
  return block([...hoistedSteps(statements, to), ...steps], blockNames(statements));
}

/** A `var` belongs to the function around the block. */
function blockNames(statements: readonly (Node | null)[]): string[] {
  const isVar = (node: Node | null): boolean =>
    node?.type === 'VariableDeclaration' && node.kind === 'var';
  return statements.filter((node) => !isVar(node)).flatMap(valuesDeclaredBy);
}

function declarationStep({ kind, declarations }: VariableDeclaration, to: Translator): Step {
  const assigning = declarations.filter(({ init }) => init || kind !== 'var');
  return block(
    assigning.map(({ id, init }) =>
      bindPattern(id, init ? to.expression(init) : { do: 'constant' }, to),
    ),
  );
}

function tryStep({ block: body, handler, finalizer }: TryStatement, to: Translator): Step {
  const throwsAgain =
    handler?.body.body.at(-1)?.type === 'ThrowStatement' &&
    !handler.body.body.some(({ type }) => type === 'IfStatement');
  if (!handler || throwsAgain) return block([to.statement(body), to.statement(finalizer)]);
  return block([
    { do: 'maybe', body: to.statement(body), isCaught: true },
    maybe(block([to.statement(handler.body)], boundNames(handler.param))),
    to.statement(finalizer),
  ]);
}

function eachStep(node: ForOfStatement | ForInStatement, to: Translator): Step {
  const { left } = node;
  const pattern = left.type === 'VariableDeclaration' ? left.declarations[0]?.id : left;
  const item: Step = { do: 'read', name: ITEM, line: 0 };
  const body = block(
    [pattern ? bindPattern(pattern, item, to) : UNKNOWN_STEP, to.statement(node.body)],
    blockNames([left]),
  );
  const items = to.expression(node.right);
  const isCertain = node.type === 'ForOfStatement' && !node.await && !mayCutShort(node.body);
  return { do: 'each', over: isCertain ? items : unknownAfter([items]), body };
}

function mayCutShort(node: Node): boolean {
  let found = node.type === 'BreakStatement' || node.type === 'ContinueStatement';
  eachChild(node, (child) => {
    found ||= !isFunction(child) && mayCutShort(child);
  });
  return found;
}
