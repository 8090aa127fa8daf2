import type { Node, Program } from 'oxc-parser';
import { increment } from '../../../../base/collections.ts';
import { lineFinder } from '../../../../base/text.ts';
import type { LoadProgram, Step, TopLevelName } from '../../load-program.ts';
import { UNKNOWN_STEP } from '../../load-program.ts';
import { eachChild } from '../children.ts';
import type { ScriptDialect } from '../definition.ts';
import { parse } from '../parse.ts';
import { splitSource } from '../read.ts';
import { valuesDeclaredBy } from '../scopes.ts';
import { boundNames, keyName, stringValue } from '../syntax.ts';
import { DEFAULT_EXPORT } from '../top-level.ts';
import { isErased } from '../type-positions.ts';
import { expressionStep } from './expressions.ts';
import { declarationIn, hoistedSteps, statementStep } from './statements.ts';
import type { Translator } from './translator.ts';

const MOCK_CALL = /\b(vi|jest|mock)\.(mock|doMock|unstable_mockModule|module)\(/;
const SETUP_SCRIPT = /<script[^>]*\ssetup\b/;
const ES_STATEMENTS = [
  'ImportDeclaration',
  'ExportAllDeclaration',
  'ExportNamedDeclaration',
  'ExportDefaultDeclaration',
];

/** False for a file with a syntax error. */
export function scriptLoadProgram(text: string, dialect: ScriptDialect): LoadProgram | false {
  const { script, syntax } = splitSource(text, dialect);
  const parsed = parse(script, syntax);
  if (!('program' in parsed)) return false;
  const { program } = parsed;
  const { mentions, reassigned } = countNames(program);
  const isEs = program.body.some(({ type }) => ES_STATEMENTS.includes(type));
  const lineAt = lineFinder(text);
  const to: Translator = {
    expression: (node) => expressionStep(node, to),
    statement: (node) => statementStep(node, to),
    lineOf: ({ start }) => lineAt(start),
    lineAt,
    isUsed: (name) => (mentions.get(name) ?? 0) > 1 || exported.has(name),
  };
  const exported = new Set(
    program.body.filter(({ type }) => type.startsWith('Export')).flatMap(valuesDeclaredBy),
  );

  // The script of such a component runs for each instance. Only its imports load with it.
  const runsLater =
    dialect === 'svelte' || dialect === 'astro' || (dialect === 'vue' && SETUP_SCRIPT.test(text));
  const statements = program.body.filter((node) => !runsLater || 'source' in node);
  return {
    system: isEs ? 'es' : 'commonjs',
    hoisted: hoistedSteps(statements, to),
    declared: statements.flatMap((statement) => namesDeclaredBy(statement, to)),
    body: statements.map((node) => topLevelStep(node, to)).filter((step) => step !== UNKNOWN_STEP),
    ...(isEs && linksOfModule(statements)),
    volatile: [...reassigned].filter((name) => name !== 'exports'),
    ...(MOCK_CALL.test(text) && { mocksModules: true }),
    ...(text.startsWith('#!') && { isScript: true }),
  };
}

function countNames(program: Program): { mentions: Map<string, number>; reassigned: Set<string> } {
  const mentions = new Map<string, number>();
  const reassigned = new Set<string>();
  const visit = (node: Node): void => {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') increment(mentions, node.name);
    if (node.type === 'AssignmentExpression')
      for (const name of boundNames(node.left)) reassigned.add(name);
    if (node.type === 'UpdateExpression')
      for (const name of boundNames(node.argument)) reassigned.add(name);
    // A shorthand property has its name twice in the tree.
    if (node.type === 'Property' && !node.computed) visit(node.value);
    else eachChild(node, visit);
  };
  visit(program);
  return { mentions, reassigned };
}

function topLevelStep(node: Node, to: Translator): Step {
  const line = to.lineOf(node);
  if ('source' in node && node.source) {
    return { do: 'import', form: 'static', specifier: stringValue(node.source) ?? '', line };
  }
  if (node.type === 'ExportDefaultDeclaration') {
    const { declaration } = node;
    if (declaration.type === 'FunctionDeclaration' || isErased(declaration)) return UNKNOWN_STEP;
    if (declaration.type === 'ClassDeclaration' && declaration.id) return to.statement(declaration);
    return { do: 'assign', name: DEFAULT_EXPORT, value: to.expression(declaration), line };
  }
  if (node.type === 'TSExportAssignment') {
    const of: Step = { do: 'read', name: 'module', line };
    return { do: 'setMember', of, name: 'exports', value: to.expression(node.expression), line };
  }
  if (
    node.type === 'TSImportEqualsDeclaration' &&
    node.moduleReference.type === 'TSExternalModuleReference'
  ) {
    const value: Step = {
      do: 'import',
      form: 'require',
      specifier: node.moduleReference.expression.value,
      line,
    };
    return { do: 'assign', name: node.id.name, value, line };
  }
  return to.statement(node);
}

function namesDeclaredBy(statement: Node, to: Translator): TopLevelName[] {
  const node = declarationIn(statement);
  if (isErased(node)) return [];
  const named = (
    name: string | undefined,
    kind: TopLevelName['kind'],
    at: Node = node,
  ): TopLevelName => ({
    name: name ?? DEFAULT_EXPORT,
    kind,
    line: to.lineOf(at),
  });
  switch (node.type) {
    case 'FunctionDeclaration':
      return [named(node.id?.name, 'function')];
    case 'ClassDeclaration':
      return [named(node.id?.name, 'class', node.id ?? node)];
    case 'TSEnumDeclaration':
      // The members of a const enum are usually written out where they are used.
      return node.const ? [] : [named(node.id.name, 'var')];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id, init }) => {
        if (node.kind === 'var' && !init) return [];
        return boundNames(id).map((name) =>
          named(name, node.kind === 'var' ? 'var' : 'lexical', id),
        );
      });
    default:
      return statement.type === 'ExportDefaultDeclaration' ? [named(undefined, 'lexical')] : [];
  }
}

function linksOfModule(
  statements: readonly Node[],
): Required<Pick<LoadProgram, 'imports' | 'exports' | 'stars'>> {
  const links: ReturnType<typeof linksOfModule> = { imports: [], exports: [], stars: [] };
  for (const node of statements) {
    if (node.type === 'ImportDeclaration') {
      for (const part of node.specifiers) {
        const whole = part.type === 'ImportDefaultSpecifier' ? DEFAULT_EXPORT : '*';
        const name = part.type === 'ImportSpecifier' ? (keyName(part.imported) ?? '') : whole;
        links.imports.push([part.local.name, { specifier: node.source.value, name }]);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      const specifier = node.source.value;
      if (node.exported)
        links.exports.push([keyName(node.exported) ?? '', { specifier, name: '*' }]);
      else links.stars.push(specifier);
    } else if (node.type === 'ExportDefaultDeclaration') {
      const [local = DEFAULT_EXPORT] = valuesDeclaredBy(node);
      links.exports.push([DEFAULT_EXPORT, local]);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const name of valuesDeclaredBy(node)) links.exports.push([name, name]);
      for (const { local, exported } of node.specifiers) {
        const name = local ? (keyName(local) ?? '') : '*';
        links.exports.push([
          keyName(exported) ?? '',
          node.source ? { specifier: node.source.value, name } : name,
        ]);
      }
    }
  }
  return links;
}
