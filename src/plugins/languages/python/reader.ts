import type { Node } from 'web-tree-sitter';
import type { ExportFact } from '../facts.ts';
import type { Reader } from '../reader.ts';
import { builtInGrammar, field, lineOf } from '../tree-sitter/grammar.ts';
import { type Declared, factsOf, type LanguageRules, readerOf } from '../tree-sitter/reader.ts';
import { pythonCalls } from './calls.ts';
import { pythonConstants } from './constants.ts';
import { readFingerprints } from './fingerprints.ts';
import { readFunctions } from './functions.ts';
import { importCalls, importFacts, importsIn } from './imports.ts';
import { pythonLoadProgram } from './loading/program.ts';
import { readMentions } from './mentions.ts';
import { readSymbols } from './symbols.ts';
import { isDocstring } from './top-level.ts';

const documented =
  (kind: string) =>
  (node: Node): Declared => {
    const first = field(node, 'body')?.firstNamedChild;
    return { kind, doc: first && isDocstring(first) ? first.text : undefined };
  };

const python: LanguageRules = {
  declarations: {
    function_definition: documented('function'),
    class_definition: documented('class'),
    assignment: (node) =>
      field(node, 'left')?.type === 'identifier'
        ? { kind: 'variable', name: field(node, 'left') }
        : undefined,
  },
  isPublic: (_, name) => !name.startsWith('_'),
  branches: [
    'if_statement',
    'elif_clause',
    'for_statement',
    'while_statement',
    'except_clause',
    'case_clause',
    'conditional_expression',
    'boolean_operator',
    'for_in_clause',
    'if_clause',
  ],
  imports: importFacts,
};

/** Whatever a module imports can be imported from it. */
function importedExports(root: Node): ExportFact[] {
  return importsIn(root)
    .filter(({ kind }) => kind === 'load')
    .map(({ node, local, specifier, name = '*' }) => ({
      name: local,
      line: lineOf(node),
      kind: 'value',
      from: { specifier, name },
      incidental: true,
    }));
}

export async function pythonReader(): Promise<Reader> {
  const withTree = await builtInGrammar('python');
  return {
    ...readerOf(withTree, python),
    facts: (text) =>
      withTree(text, (root) => {
        const facts = factsOf(root, text, python);
        return {
          ...facts,
          exports: [...facts.exports, ...importedExports(root)],
          computedImports: importCalls(root).flatMap(({ specifier, line }) =>
            specifier ? [] : line,
          ),
        };
      }),
    calls: (text) => withTree(text, pythonCalls),
    constants: (text) => withTree(text, (root) => !root.hasError && pythonConstants(root)),
    loading: (text) => withTree(text, (root) => !root.hasError && pythonLoadProgram(root)),
    functions: (text) => withTree(text, (root) => !root.hasError && readFunctions(root)),
    mentions: (text) => withTree(text, readMentions),
    symbols: (text) => withTree(text, (root) => !root.hasError && readSymbols(root)),
    fingerprints: (text) => withTree(text, (root) => !root.hasError && readFingerprints(root)),
  };
}
