import type { Comment, Node, ObjectExpression } from 'oxc-parser';
import { blank, lineFinder } from '../../../base/text.ts';
import { type OutlineSymbol, signatureOf, summaryOf } from '../outline.ts';
import { memberName } from './contract.ts';
import type { ScriptDialect } from './definition.ts';
import { readExports } from './exports.ts';
import { parse } from './parse.ts';
import { splitSource } from './read.ts';
import { recover } from './recover.ts';
import { innermost, kindOf } from './symbol-kinds.ts';
import { boundNames, dottedName, isFunction, keyName, unwrap } from './syntax.ts';

/** The functions inside one this long are its real structure. */
const LONG_FUNCTION_LINES = 80;

export function scriptOutline(text: string, dialect: ScriptDialect): OutlineSymbol[] {
  const source = splitSource(text, dialect);
  const result = parse(source.script, source.syntax);
  const parsed = 'program' in result ? result : recover(source.script, source.syntax).parsed;
  if (!parsed) return [];
  const { program, comments } = parsed;
  const lineAt = lineFinder(text);
  const commentEndingAt = new Map(comments.map((comment) => [lineAt(comment.end), comment]));
  const exportedNames = new Set(readExports(program, new Map(), lineAt).map(({ name }) => name));
  const symbols: OutlineSymbol[] = [];

  const commentsAbove = (start: number): Comment[] => {
    const above: Comment[] = [];
    for (
      let comment = commentEndingAt.get(lineAt(start) - 1);
      comment;
      comment = commentEndingAt.get(lineAt(comment.start) - 1)
    ) {
      if (text.slice(text.lastIndexOf('\n', comment.start) + 1, comment.start).trim() !== '') break;
      above.unshift(comment);
    }
    return above;
  };
  const withoutComments = (start: number, end: number): string =>
    text.slice(start, end).replace(/\/\*[\s\S]*?\*\/|(?<=\s)\/\/.*/g, blank);

  /**
   * `whole` is the statement or member, `named` the node that holds the name, and `value` what it
   * declares.
   */
  const add = (
    name: string,
    whole: Node,
    named: Node,
    value: Node | null | undefined,
    parent?: OutlineSymbol,
  ): void => {
    const decorators = [whole, value].flatMap((node) =>
      node && 'decorators' in node ? (node.decorators ?? []) : [],
    );
    const start = Math.min(whole.start, ...decorators.map((decorator) => decorator.start));
    const headStart = Math.max(whole.start, ...decorators.map((decorator) => decorator.end));
    const inner = innermost(value);
    const body =
      inner && 'body' in inner && inner.body && !Array.isArray(inner.body) ? inner.body : undefined;
    const isData =
      inner?.type === 'ObjectExpression' ||
      inner?.type === 'ArrayExpression' ||
      lineAt(whole.end) > lineAt(headStart) + 1;
    const headEnd =
      body?.start ??
      (inner && inner !== whole && isData && !inner.type.startsWith('TS')
        ? (value as Node).start
        : whole.end);
    const above = commentsAbove(start);
    const symbol: OutlineSymbol = {
      name,
      kind: kindOf(name, whole, value, parent),
      line: lineAt(named.start),
      endLine: lineAt(whole.end),
      startLine: lineAt(above[0]?.start ?? start),
      signature: signatureOf(withoutComments(headStart, headEnd).replace(/=>\s*\(?\s*$/, '')),
      ...summaryOf(
        above.map((comment) => text.slice(comment.start, comment.end)).join('\n') || undefined,
      ),
      ...(parent
        ? { parent: parent.name }
        : (whole.type.startsWith('Export') || exportedNames.has(name)) && { exported: true }),
    };
    // Overloads are one symbol, shown with the first signature.
    const last = symbols.at(-1);
    const isOverload =
      last?.name === name &&
      last.parent === symbol.parent &&
      ['function', 'method', 'constructor', 'hook'].includes(symbol.kind) &&
      last.kind === symbol.kind;
    if (isOverload) last.endLine = symbol.endLine;
    else symbols.push(symbol);
    if (inner) addMembers(inner, isOverload ? last : symbol);
  };

  const addMembers = (owner: Node, parent: OutlineSymbol): void => {
    if (
      owner.type === 'ClassDeclaration' ||
      owner.type === 'ClassExpression' ||
      owner.type === 'TSInterfaceDeclaration'
    ) {
      for (const member of owner.body.body) {
        const name =
          member.type === 'MethodDefinition' && member.kind === 'constructor'
            ? 'constructor'
            : memberName(member);
        if (name && 'key' in member)
          add(name, member, member.key, 'value' in member ? member.value : undefined, parent);
      }
    } else if (owner.type === 'ObjectExpression') {
      for (const member of owner.properties) {
        const name =
          member.type === 'Property' && isFunction(member.value)
            ? keyName(member.key, member.computed)
            : undefined;
        if (name && member.type === 'Property') add(name, member, member.key, member.value, parent);
      }
    } else if (owner.type === 'TSModuleDeclaration') {
      for (const statement of owner.body?.body ?? []) visit(statement, statement, parent);
    } else if (isFunction(owner) && 'body' in owner && owner.body) {
      const statements: Node[] =
        'body' in owner.body ? ([owner.body.body ?? []].flat() as Node[]) : [];
      const made = objectReturnedBy(owner.body as Node);
      const isLong = parent.endLine - parent.line >= LONG_FUNCTION_LINES;
      const offered =
        made?.properties.flatMap((part) =>
          part.type === 'Property' ? dottedName(part.value) : [],
        ) ?? [];
      for (const statement of statements.filter(declaresFunction))
        if (isLong || namesDeclaredBy(statement).some((name) => offered.includes(name)))
          visit(statement, statement, parent);
      if (made) addMembers(made, parent);
    }
  };

  const visit = (node: Node, whole: Node, parent?: OutlineSymbol): void => {
    if (node.type === 'ExportNamedDeclaration' && node.declaration)
      visit(node.declaration, whole, parent);
    else if (node.type === 'ExportDefaultDeclaration' && node.declaration.type !== 'Identifier') {
      const id = 'id' in node.declaration ? node.declaration.id : undefined;
      add(
        (id && keyName(id)) ?? 'default',
        whole,
        id ?? node.declaration,
        node.declaration,
        parent,
      );
    } else if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations)
        if (!isRequire(init)) for (const name of boundNames(id)) add(name, whole, id, init, parent);
    } else if (
      node.type === 'ExpressionStatement' &&
      node.expression.type === 'AssignmentExpression'
    ) {
      const { left, right } = node.expression;
      const target = dottedName(left);
      if (/^(module\.)?exports\b/.test(target) || (target && isFunction(right)))
        add(
          target === 'module.exports' ? 'default' : (target.split('.').at(-1) ?? ''),
          whole,
          left,
          right,
          parent,
        );
    } else if ('id' in node && node.id && node.type !== 'TSImportEqualsDeclaration')
      add(keyName(node.id) ?? '', whole, node.id, node, parent);
  };
  for (const statement of program.body) visit(statement, statement);
  return symbols.filter(({ name }) => name !== '');
}

function declaresFunction(node: Node): boolean {
  return (
    isFunction(node) ||
    (node.type === 'VariableDeclaration' &&
      node.declarations.every(({ init }) => init && isFunction(unwrap(init))))
  );
}

function isRequire(init: Node | null): boolean {
  const value = init?.type === 'MemberExpression' ? init.object : init;
  return value?.type === 'CallExpression' && dottedName(value.callee) === 'require';
}

/** The methods of what a factory returns are its real surface. */
function objectReturnedBy(body: Node): ObjectExpression | undefined {
  const last = body.type === 'BlockStatement' ? body.body.at(-1) : undefined;
  const result = unwrap((last?.type === 'ReturnStatement' && last.argument) || body);
  return result.type === 'ObjectExpression' ? result : undefined;
}

function namesDeclaredBy(node: Node): string[] {
  if (node.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id }) => boundNames(id));
  return 'id' in node ? boundNames(node.id) : [];
}
