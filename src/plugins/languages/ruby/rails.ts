import type { Node } from 'web-tree-sitter';
import { field } from '../tree-sitter/grammar.ts';
import { argumentsOf } from './requires.ts';

/** Associations and FactoryBot name a model by a symbol. */
const NAME_ONE = [
  'belongs_to',
  'has_one',
  'create',
  'build',
  'build_stubbed',
  'create_list',
  'build_list',
  'factory',
];
const NAME_MANY = ['has_many', 'has_and_belongs_to_many'];
const REQUESTS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'visit'];

function camelCase(name: string): string {
  return name.replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** Every spelling that the singular may have. One that nothing declares leads nowhere. */
function singularsOf(name: string): string[] {
  return [name.replace(/ies$/, 'y'), name.replace(/es$/, ''), name.replace(/s$/, '')];
}

/** The constants that a call without a receiver may stand for. */
export function modelsNamedBy(call: Node, method: string): string[] {
  if (!NAME_ONE.includes(method) && !NAME_MANY.includes(method)) return [];
  const [first, ...options] = argumentsOf(call);
  const className = options.find(
    (pair) => field(pair, 'key')?.text.replace(':', '') === 'class_name',
  );
  const written = field(className, 'value');
  if (written?.type === 'string') return [written.text.slice(1, -1)];
  if (first?.type !== 'simple_symbol') return [];
  const name = first.text.slice(1);
  return (NAME_MANY.includes(method) ? singularsOf(name) : [name]).map(camelCase);
}

export function isRequest(call: Node, method: string): boolean {
  return REQUESTS.includes(method) && argumentsOf(call).length > 0;
}
