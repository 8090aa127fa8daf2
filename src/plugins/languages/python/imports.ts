import type { Node } from 'web-tree-sitter';
import type { EdgeKind, ImportFact } from '../facts.ts';
import { ancestorsOf, field, lineOf } from '../tree-sitter/grammar.ts';

/** One name of one import statement. */
export interface PythonImport {
  node: Node;
  /** The module, with its leading dots. */
  specifier: string;
  /** What `from` takes of it. Absent for `import a.b`. */
  name?: string;
  /** What the file calls it: `a.b` for `import a.b`. */
  local: string;
  kind: EdgeKind;
}

export const IMPORT_STATEMENTS = ['import_statement', 'import_from_statement'];

export function importsIn(root: Node): PythonImport[] {
  return root.descendantsOfType(IMPORT_STATEMENTS).flatMap((node) => {
    const kind = kindAt(node);
    const module = field(node, 'module_name')?.text.replace(/\s/g, '');
    const parts = node.childrenForFieldName('name').map((part) => ({
      written: (field(part, 'name') ?? part).text,
      alias: field(part, 'alias')?.text,
    }));
    if (module === undefined)
      return parts.map(({ written, alias }) => ({
        node,
        specifier: written,
        local: alias ?? written,
        kind,
      }));
    if (parts.length === 0) return [{ node, specifier: module, name: '*', local: '*', kind }];
    return parts.map(
      ({ written, alias }): PythonImport => ({
        node,
        specifier: module,
        name: written,
        local: alias ?? written,
        kind,
      }),
    );
  });
}

/**
 * A class body and a top-level `try` run on load. A function, and the block for running as a
 * script, do not.
 */
function kindAt(statement: Node): EdgeKind {
  let kind: EdgeKind = 'load';
  let child = statement;
  for (const node of ancestorsOf(statement)) {
    const condition = ['if_statement', 'elif_clause'].includes(node.type)
      ? (field(node, 'condition')?.text ?? '')
      : '';
    const isThen = child.type === 'block';
    if (
      isThen
        ? /^\(?([\w.]+\.)?TYPE_CHECKING\)?($|\s+and\b)/.test(condition)
        : /^not\s+([\w.]+\.)?TYPE_CHECKING$/.test(condition)
    )
      return 'type';
    if (
      node.type === 'function_definition' ||
      (isThen && /^__name__\s*==\s*.__main__.$/.test(condition))
    )
      kind = 'deferred';
    child = node;
  }
  return kind;
}

export function importFacts(root: Node): ImportFact[] {
  const written = importsIn(root).map(
    ({ node, specifier, name = '*', kind }): ImportFact => ({
      specifier,
      line: lineOf(node),
      kind,
      names: [name],
    }),
  );
  const called = importCalls(root).flatMap(({ specifier, line }): ImportFact[] =>
    specifier ? [{ specifier, line, kind: 'deferred', names: ['*'], optional: true }] : [],
  );
  return [...written, ...called];
}

const IMPORTERS = [
  ...['import_module', '__import__', 'import_string', 'importorskip', 'run_module'],
  ...['iter_modules', 'walk_packages', 'spec_from_file_location'],
];
const IMPORTER = new RegExp(IMPORTERS.join('|'));

/** The calls that load a module. `specifier` is absent where its name is computed. */
export function importCalls(root: Node): { specifier?: string; line: number }[] {
  const calls = IMPORTER.test(root.text) ? root.descendantsOfType('call') : [];
  return calls.flatMap((call) => {
    const callee = field(call, 'function')?.text.split('.').at(-1) ?? '';
    if (!IMPORTERS.includes(callee)) return [];
    const first = field(call, 'arguments')?.firstNamedChild;
    const specifier = first?.type === 'string' && /^['"]([\w.]+)['"]$/.exec(first.text)?.[1];
    return { line: lineOf(call), ...(specifier && { specifier }) };
  });
}
