import type { Node } from 'web-tree-sitter';
import type { ConstantsProgram } from '../constants.ts';
import { type FileFacts, type ImportFact, noFacts } from '../facts.ts';
import { type OutlineSymbol, signatureOf, summaryOf } from '../outline.ts';
import type { Reader } from '../reader.ts';
import { field, lastLineOf, lineOf, type WithTree } from './grammar.ts';

export interface Declared {
  kind: string;
  /** The node of the name. The default is the field `name`. */
  name?: Node | undefined;
  /** For a method that is declared outside its type. */
  parent?: string | undefined;
  /** The default is the comment above it. */
  doc?: string | undefined;
}

/** All that a language has to say about itself. */
export interface LanguageRules {
  /** By node type. A function gives undefined where this node declares nothing. */
  declarations: Record<string, string | ((node: Node) => Declared | undefined)>;
  isPublic(node: Node, name: string): boolean;
  branches: string[];
  imports?(root: Node): ImportFact[];
  /** The facts that only some languages have. */
  more?(root: Node, text: string): Partial<FileFacts>;
  constants?(root: Node): ConstantsProgram;
  /** Set where a preprocessor makes valid code look broken. */
  hidesErrors?: true;
}

const HOLDS_CODE = new Set([
  'function',
  'method',
  'constructor',
  'variable',
  'constant',
  'property',
  'macro',
]);
const HOLDS_METHODS = new Set([
  'class',
  'struct',
  'interface',
  'trait',
  'impl',
  'enum',
  'record',
  'object',
]);
const ABOVE_DECLARATION = /comment|^attribute_item$|^decorator$/;
const ANNOTATIONS = /^(?:\s*(?:@[\w.]+(?:\((?:[^()]|\([^()]*\))*\))?|#?\[[^\]]*\]))+/;
/** Nodes that wrap one declaration, and start where its comment ends. */
const WRAPPERS = new Set([
  'decorated_definition',
  'template_declaration',
  'expression_statement',
  'type_declaration',
  'const_declaration',
  'var_declaration',
  'body_statement',
]);

export function readerOf(withTree: WithTree, rules: LanguageRules): Reader {
  return {
    outline: (text) => withTree(text, (root) => outlineOf(root, text, rules)),
    facts: (text) => withTree(text, (root) => factsOf(root, text, rules)),
    branches: (text) => withTree(text, (root) => branchesIn(root, rules).map(lineOf)),
    constants: (text) => withTree(text, (root) => rules.constants?.(root) ?? false),
  };
}

function branchesIn(root: Node, { branches }: LanguageRules): Node[] {
  return root.descendantsOfType(branches).filter(({ isNamed }) => isNamed);
}

export function factsOf(root: Node, text: string, rules: LanguageRules): FileFacts {
  const outline = outlineOf(root, text, rules);
  const [error] = root.hasError && !rules.hidesErrors ? root.descendantsOfType('ERROR') : [];
  return {
    ...noFacts(),
    imports: (rules.imports?.(root) ?? []).sort((a, b) => a.line - b.line),
    exports: outline
      .filter(({ exported }) => exported)
      .map(({ name, line }) => ({ name, line, kind: 'value' })),
    complexity: 1 + branchesIn(root, rules).length,
    lines: text === '' ? 0 : text.trimEnd().split('\n').length,
    ...rules.more?.(root, text),
    ...(error && {
      problem: { line: lineOf(error), message: 'only partly read, because of a syntax error' },
    }),
  };
}

export function outlineOf(
  root: Node,
  text: string,
  { declarations, isPublic }: LanguageRules,
): OutlineSymbol[] {
  const symbols: OutlineSymbol[] = [];
  const visit = (node: Node, outer: OutlineSymbol | undefined): void => {
    const rule = declarations[node.type];
    const declared = typeof rule === 'string' ? { kind: rule } : rule?.(node);
    const name = declared && (declared.name ?? field(node, 'name'));
    let symbol = outer;
    if (declared && name) {
      const isMember = declared.parent !== undefined || HOLDS_METHODS.has(outer?.kind ?? '');
      const parent = declared.parent ?? outer?.name;
      const above = nodesAbove(node);
      const body =
        field(node, 'body') ??
        node.namedChildren.find(
          ({ type }) =>
            /(body|block|_list)$/.test(type) &&
            !/param|argument|attribute|expression|initializer/.test(type),
        );
      const head = body
        ? text.slice(node.startIndex, body.startIndex)
        : node.text.replace(
            /\n[\s\S]*/,
            HOLDS_CODE.has(declared.kind) && declared.kind !== 'variable' ? '$&' : '',
          );
      symbol = {
        name: name.text,
        kind: isMember ? (AS_MEMBER[declared.kind] ?? declared.kind) : declared.kind,
        line: lineOf(name),
        endLine: lastLineOf(node),
        startLine: lineOf(above[0] ?? node),
        signature: signatureOf(head.replace(ANNOTATIONS, '').replace(/\s(#|\/\/) .*/g, '')),
        ...summaryOf(
          declared.doc ??
            (above
              .filter(({ type }) => type.includes('comment'))
              .map((comment) => comment.text.trimEnd())
              .join('\n') ||
              undefined),
        ),
        ...(parent && { parent }),
        ...(!isMember &&
          declared.kind !== 'impl' &&
          declared.kind !== 'namespace' &&
          isPublic(node, name.text) && { exported: true }),
      };
      symbols.push(symbol);
      if (HOLDS_CODE.has(declared.kind)) return;
    }
    if (!/expression$|literal$|string|^call$/.test(node.type))
      for (const child of node.namedChildren) visit(child, symbol);
  };
  visit(root, undefined);
  return symbols;
}

const AS_MEMBER: Record<string, string> = { function: 'method', variable: 'property' };

/** The comments and decorators that touch a declaration from above, first to last. */
function nodesAbove(declaration: Node): Node[] {
  const above: Node[] = [];
  for (let node = declaration; ; ) {
    const before = node.previousNamedSibling;
    if (!before && node.parent && WRAPPERS.has(node.parent.type)) {
      node = node.parent;
      continue;
    }
    if (before?.type === 'template_parameter_list' && node.parent) node = node.parent;
    else if (
      before &&
      ABOVE_DECLARATION.test(before.type) &&
      lastLineOf(before) >= lineOf(node) - 1 &&
      !trailsCode(before)
    )
      node = before;
    else return above;
    above.unshift(node);
  }
}

function trailsCode(comment: Node): boolean {
  const before = comment.previousSibling;
  return before !== null && before.text.trim() !== '' && lastLineOf(before) === lineOf(comment);
}

export function loadFact(node: Node, specifier: string, optional = false): ImportFact {
  return {
    specifier,
    line: lineOf(node),
    kind: 'load',
    names: ['*'],
    ...(optional && { optional: true }),
  };
}

/** Of the mentions of one thing, only the first is an edge. */
export function firstMentions(facts: ImportFact[]): ImportFact[] {
  const seen = new Set<string>();
  return facts.filter(({ specifier }) => !seen.has(specifier) && seen.add(specifier));
}
