import type { Node } from 'oxc-parser';
import { lineFinder } from '../../../../base/text.ts';
import type { ToolRequests } from '../../conventions.ts';
import { eachChild } from '../children.ts';
import type { ScriptDialect } from '../definition.ts';
import { parse } from '../parse.ts';
import { splitSource } from '../read.ts';
import { recover } from '../recover.ts';
import { readStaticImports } from '../static-imports.ts';
import { dottedName, keyName, stringValue } from '../syntax.ts';

const RUNNERS = new Set(['jest', 'vi', 'vitest']);
const MOCKING = new Set(['mock', 'doMock', 'requireMock', 'importMock']);
const AUTOMOCKING = new Set(['enableAutomock', 'autoMockOn']);
const PRAGMA = /@(jsx\w*)\s+([^\s*]+)/g;

export function readToolRequests(text: string, dialect: ScriptDialect): ToolRequests {
  const requests: ToolRequests = { mocks: [] };
  const { script, syntax } = splitSource(text, dialect);
  const whole = parse(script, syntax);
  const parsed = 'program' in whole ? whole : recover(script, syntax).parsed;
  if (!parsed) return requests;

  const lineAt = lineFinder(text);
  const jsxLines = new Set<number>();
  const visit = (node: Node, inJsx: boolean): void => {
    const isJsx = node.type === 'JSXElement' || node.type === 'JSXFragment';
    if (isJsx && !inJsx) jsxLines.add(lineAt(node.start));
    if (node.type === 'CallExpression') {
      const method = runnerMethod(node.callee) ?? '';
      const [first, factory] = node.arguments;
      const specifier = stringValue(first?.type === 'ImportExpression' ? first.source : first);
      const lacksFactory = !factory || dottedName(factory) === 'undefined';
      if (MOCKING.has(method) && specifier && lacksFactory)
        requests.mocks.push({ specifier, line: lineAt(node.start) });
      if (AUTOMOCKING.has(method)) requests.automock = true;
    }
    eachChild(node, (child) => visit(child, inJsx || isJsx));
  };
  visit(parsed.program, false);
  if (jsxLines.size === 0) return requests;

  const pragmas = parsed.comments.flatMap(({ value }) => [...value.matchAll(PRAGMA)]);
  const { bindings } = readStaticImports(parsed.program, script, lineAt);
  requests.jsx = {
    lines: [...jsxLines],
    pragmas: Object.fromEntries(pragmas.map(([, name, value]) => [name, value])),
    imports: [...bindings].map(([local, { fact, index }]) => ({
      local,
      specifier: fact.specifier,
      name: fact.names[index] ?? '*',
    })),
  };
  return requests;
}

/** The calls can be chained, as in `jest.mock('a').mock('b')`. */
function runnerMethod(callee: Node): string | undefined {
  if (callee.type !== 'MemberExpression') return undefined;
  const { object, property, computed } = callee;
  const isRunner =
    object.type === 'CallExpression'
      ? runnerMethod(object.callee) !== undefined
      : object.type === 'Identifier' && RUNNERS.has(object.name);
  return isRunner ? keyName(property, computed) : undefined;
}
