import type { Reader } from '../reader.ts';
import { builtInGrammar, field } from '../tree-sitter/grammar.ts';
import { firstMentions, type LanguageRules, loadFact, readerOf } from '../tree-sitter/reader.ts';
import { javaConstants } from './constants.ts';
import { javaFacts } from './names.ts';

const RULES: LanguageRules = {
  declarations: {
    class_declaration: 'class',
    interface_declaration: 'interface',
    annotation_type_declaration: 'interface',
    enum_declaration: 'enum',
    record_declaration: 'record',
    method_declaration: 'method',
    constructor_declaration: 'constructor',
    field_declaration: (node) => ({
      kind: 'property',
      name: field(field(node, 'declarator'), 'name'),
    }),
  },
  isPublic: (node) =>
    node.firstChild?.type === 'modifiers' && /\bpublic\b/.test(node.firstChild.text),
  branches: [
    'if_statement',
    'for_statement',
    'enhanced_for_statement',
    'while_statement',
    'do_statement',
    'switch_label',
    'catch_clause',
    'ternary_expression',
  ],
  imports(root) {
    const statements = root.namedChildren.filter(
      ({ type }) => type === 'import_declaration' || type === 'package_declaration',
    );
    const written = statements.map((node) => ({
      node,
      name: node.namedChildren.find(({ type }) => type.endsWith('identifier'))?.text ?? '',
    }));
    const isOpen = ({ node }: (typeof written)[number]): boolean =>
      node.type === 'package_declaration' || /^import\s+(?!static\b).*\*/.test(node.text);
    const named = written.filter((item) => !isOpen(item));
    const known = new Set(named.map(({ name }) => name.split('.').at(-1)));
    const packages = [
      ...(statements[0]?.type === 'package_declaration' ? [] : ['']),
      ...written.filter(isOpen).map(({ name }) => `${name}.`),
    ];
    // The classes of a file's own package, and of one imported with `*`, are used without an import
    // of their own.
    const words = root.descendantsOfType(
      ['type_identifier', 'identifier'],
      statements.at(-1)?.endPosition,
      root.endPosition,
    );
    const mentions = words.filter(
      ({ text }) => /^[A-Z]\w*[a-z]|^[A-Z]$/.test(text) && !known.has(text),
    );
    // An import that only the Javadoc uses leaves nothing in the class file.
    const used = new Set(words.map(({ text }) => text));
    const isUsed = ({ node, name }: (typeof written)[number]): boolean =>
      node.text.includes('*') || used.has(name.split('.').at(-1) ?? '');
    return firstMentions([
      ...named.map((item) => ({
        ...loadFact(item.node, item.name),
        ...(!isUsed(item) && { kind: 'type' as const }),
      })),
      ...mentions.flatMap((node) =>
        packages.map((prefix) => loadFact(node, prefix + node.text, true)),
      ),
    ]);
  },
  more: javaFacts,
  constants: javaConstants,
};

export async function javaReader(): Promise<Reader> {
  return readerOf(await builtInGrammar('java'), RULES);
}
