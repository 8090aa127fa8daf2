import type { Node } from 'web-tree-sitter';
import { field } from '../tree-sitter/grammar.ts';

/** These wrap or mark a definition, and hand it to nobody. */
const INERT = new Set([
  ...['property', 'cached_property', 'setter', 'getter', 'deleter', 'staticmethod', 'classmethod'],
  ...['abstractmethod', 'overload', 'override', 'final', 'runtime_checkable', 'deprecated'],
  ...['contextmanager', 'asynccontextmanager', 'cache', 'lru_cache', 'wraps', 'total_ordering'],
  ...['dataclass', 'define', 'frozen', 'unique', 'singledispatch'],
]);

/** The expression after each `@`. */
export function decoratorsOf(statement: Node): Node[] {
  return statement.type === 'decorated_definition'
    ? statement.namedChildren.flatMap((child) =>
        child.type === 'decorator' ? (child.firstNamedChild ?? []) : [],
      )
    : [];
}

/** `fixture`, for `@pytest.fixture(scope='module')`. */
export function decoratorName(decorator: Node): string {
  const callee = decorator.type === 'call' ? field(decorator, 'function') : decorator;
  return callee?.text.split('.').at(-1) ?? '';
}

export function isInertDecorator(decorator: Node): boolean {
  return INERT.has(decoratorName(decorator));
}

export function keywordOf(call: Node, name: string): Node | undefined {
  const keyword = field(call, 'arguments')?.namedChildren.find(
    (argument) => argument.type === 'keyword_argument' && field(argument, 'name')?.text === name,
  );
  return keyword && field(keyword, 'value');
}
