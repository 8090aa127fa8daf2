import type { ImportDeclaration, Node } from 'oxc-parser';
import { lineFinder } from '../../../../base/text.ts';
import type { ConstantsProgram, Expression, Statement } from '../../constants.ts';
import { dropped } from '../../constants.ts';
import type { ScriptDialect } from '../definition.ts';
import { parse } from '../parse.ts';
import { splitSource } from '../read.ts';
import { boundNames, keyName } from '../syntax.ts';
import { translateClass } from './classes.ts';
import { callOf, expressionOf, type Translation } from './expressions.ts';

/** False means a syntax error. */
export function scriptConstants(text: string, dialect: ScriptDialect): ConstantsProgram | false {
  const { script, syntax } = splitSource(text, dialect);
  const parsed = parse(script, syntax);
  if (!('program' in parsed)) return false;
  const lineAt = lineFinder(text);
  const translation: Translation = {
    lineOf: (node) => lineAt(node.start),
    lastLineOf: (node) => lineAt(node.end),
    sourceOf: ({ start, end }) => script.slice(start, end),
    classOf: (node) => translateClass(node, translation),
    statements: (node) => (node ? statementsOf(node, translation) : []),
  };
  return translation.statements(parsed.program);
}

function statementsOf(node: Node, translation: Translation): Statement[] {
  const { statements } = translation;
  const line = translation.lineOf(node);
  const opaque: Expression = { is: 'opaque', line };
  const of = (part: Node | null): Expression =>
    part ? expressionOf(part, translation) : { is: 'literal', line };
  const perhaps = (yes: Statement[]): Statement => ({ is: 'if', test: opaque, yes, no: [] });
  /** One turn, which may or may not happen. */
  const loop = (body: Statement[]): Statement => ({ is: 'each', target: opaque, of: opaque, body });

  switch (node.type) {
    case 'Program':
    case 'BlockStatement': {
      const body: Node[] = node.body;
      const inOrder = [...body.filter(isHoisted), ...body.filter((part) => !isHoisted(part))];
      const translated = inOrder.flatMap(statements);
      return node.type === 'Program' ? translated : [{ is: 'block', body: translated }];
    }
    case 'ExpressionStatement':
      return [{ is: 'evaluate', value: dropped(of(node.expression)) }];
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id, init }) => declaration(of(id), of(init)));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
      return node.id ? [{ is: 'declare', target: of(node.id), value: of(node) }] : [];
    case 'TSImportEqualsDeclaration': {
      const { id, moduleReference: module } = node;
      if (module.type !== 'TSExternalModuleReference') return [];
      return declaration(of(id), callOf('require', [of(module.expression)], line));
    }
    case 'ThrowStatement':
      return [{ is: 'evaluate', value: of(node.argument) }];
    case 'ReturnStatement':
      return [{ is: 'return', value: of(node.argument) }];
    case 'BreakStatement':
    case 'ContinueStatement':
      return [{ is: 'skip' }];
    case 'IfStatement': {
      const yes = statements(node.consequent);
      return [{ is: 'if', test: of(node.test), yes, no: statements(node.alternate) }];
    }
    case 'ForOfStatement':
    case 'ForInStatement': {
      const { left } = node;
      const target = left.type === 'VariableDeclaration' ? left.declarations[0]?.id : left;
      const items =
        node.type === 'ForOfStatement'
          ? of(node.right)
          : callOf('Object.keys', [of(node.right)], line);
      return [{ is: 'each', target: of(target ?? null), of: items, body: statements(node.body) }];
    }
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return [loop(statements(node.body))];
    case 'SwitchStatement':
      return node.cases.map(({ consequent }) => loop(consequent.flatMap(statements)));
    case 'TryStatement':
      return [
        ...statements(node.block),
        perhaps(statements(node.handler?.body ?? null)),
        ...statements(node.finalizer),
      ];
    default:
      return moduleStatementsOf(node, translation);
  }
}

/** What is merely required is loaded when it is first used, as an import is. */
function declaration(target: Expression, value: Expression): Statement[] {
  const plain: Statement[] = [{ is: 'declare', target, value }];
  if (!isRequired(value)) return plain;
  if (target.is === 'name') return [{ is: 'defer', name: target.name, value }];
  const parts = target.is === 'object' ? target.properties : [];
  const names = parts.flatMap(({ key, value: part }): Statement[] =>
    key && part.is === 'name'
      ? [{ is: 'defer', name: part.name, value: { is: 'member', of: value, key, line: part.line } }]
      : [],
  );
  return names.length > 0 && names.length === parts.length ? names : plain;
}

function isRequired(value: Expression): boolean {
  if (value.is === 'member') return isRequired(value.of);
  return (
    value.is === 'call' &&
    value.callee.is === 'name' &&
    value.callee.name === 'require' &&
    value.args[0]?.is === 'literal'
  );
}

function moduleStatementsOf(node: Node, translation: Translation): Statement[] {
  const line = translation.lineOf(node);
  const named = (name: string): Expression => ({ is: 'name', name, line });
  const imported = (source: Node): Expression =>
    callOf('import', [expressionOf(source, translation)], line);

  switch (node.type) {
    case 'ImportDeclaration': {
      const specifier = node.source.value;
      const names = importedNames(node);
      return [{ is: 'import', specifier, names, line, span: [node.start, node.end] }];
    }
    case 'ExportDefaultDeclaration': {
      const [own] = declaredNames(node.declaration).filter(() =>
        node.declaration.type.endsWith('Declaration'),
      );
      const value = own ? named(own) : expressionOf(node.declaration, translation);
      return [
        ...(own ? translation.statements(node.declaration) : []),
        { is: 'export', name: 'default', value },
      ];
    }
    case 'TSExportAssignment':
      return [{ is: 'export', name: 'default', value: expressionOf(node.expression, translation) }];
    case 'ExportAllDeclaration': {
      const name = (node.exported && keyName(node.exported)) ?? '*';
      return node.exportKind === 'type'
        ? []
        : [{ is: 'export', name, value: imported(node.source) }];
    }
    case 'ExportNamedDeclaration': {
      if (node.exportKind === 'type') return [];
      const { declaration, source, specifiers } = node;
      const declared = declaredNames(declaration).map(
        (name): Statement => ({ is: 'export', name, value: named(name) }),
      );
      const listed = specifiers.map(({ local, exported }): Statement => {
        const name = keyName(local) ?? '';
        const key: Expression = { is: 'literal', value: name, line };
        return {
          is: 'export',
          name: keyName(exported) ?? '',
          value: source ? { is: 'member', of: imported(source), key, line } : named(name),
        };
      });
      return [...translation.statements(declaration), ...declared, ...listed];
    }
    default:
      return [];
  }
}

function importedNames({ specifiers }: ImportDeclaration): [string, string][] {
  return specifiers.map((part) => {
    if (part.type === 'ImportSpecifier') return [part.local.name, keyName(part.imported) ?? ''];
    return [part.local.name, part.type === 'ImportDefaultSpecifier' ? 'default' : '*'];
  });
}

function declaredNames(node: Node | null): string[] {
  if (node?.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => boundNames(id));
  return node && 'id' in node ? boundNames(node.id) : [];
}

function isHoisted(node: Node): boolean {
  const declared = node.type === 'ExportNamedDeclaration' ? node.declaration : node;
  return declared?.type === 'FunctionDeclaration' || node.type === 'ImportDeclaration';
}
