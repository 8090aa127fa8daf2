import type { Node } from 'web-tree-sitter';
import { anyOf } from '../../../../base/text.ts';
import type { LoadProgram } from '../../load-program.ts';
import { UNKNOWN_STEP } from '../../load-program.ts';
import { BUILT_IN_NAMES } from './built-in-names.ts';
import { pythonExpression } from './expressions.ts';
import { importUsesIn } from './import-uses.ts';
import { pythonStatement } from './statements.ts';
import type { Translator } from './translator.ts';
import { childrenOf } from './translator.ts';
import { typeOnlyNamesIn } from './type-only-names.ts';

const POSTPONES_ANNOTATIONS = /\bannotations\b/;
const DEFINES_NAMES_UNSEEN = anyOf([
  /\b(globals|locals|vars)\(\)/,
  /\b(exec|_convert_)\(/,
  /\b(sys\.modules|global_enum)\b/,
]);
const REPLACES_MODULES = /\bsys\.(modules(\[.*\] *=[^=]|\.(update|setdefault)\()|meta_path\b)/;
const ASKS_IF_MAIN = /^if __name__\s*==/m;

export function pythonLoadProgram(root: Node): LoadProgram {
  const futures = root.namedChildren.filter(({ type }) => type === 'future_import_statement');
  const to: Translator = {
    expression: (node) => pythonExpression(node, to),
    statement: (node) => pythonStatement(node, to),
    assigned: new Set(),
    skipsAnnotations: futures.some(({ text }) => POSTPONES_ANNOTATIONS.test(text)),
  };
  const body = childrenOf(root)
    .map(to.statement)
    .filter((step) => step !== UNKNOWN_STEP);
  const shared = root
    .descendantsOfType(['global_statement', 'nonlocal_statement'])
    .flatMap(childrenOf);
  const { text } = root;
  return {
    system: 'python',
    body,
    volatile: [
      ...shared.map((name) => name.text),
      ...[...to.assigned].filter((name) => BUILT_IN_NAMES.has(name)),
    ],
    importUses: importUsesIn(root),
    typeOnly: typeOnlyNamesIn(body, root),
    ...(DEFINES_NAMES_UNSEEN.test(text) && { isOpen: true }),
    ...(REPLACES_MODULES.test(text) && { mocksModules: true }),
    ...(ASKS_IF_MAIN.test(text) && { isScript: true }),
  };
}
