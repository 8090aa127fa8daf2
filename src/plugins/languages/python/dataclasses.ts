import type { Node } from 'web-tree-sitter';
import { ANY, type Member, onOneLine, type Parameter } from '../shapes.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { decoratorsOf } from './signatures.ts';
import { lastName, typeShape } from './type-shapes.ts';

const ATTRS_DECORATORS = ['define', 'frozen'];
const DECORATORS = ['dataclass', ...ATTRS_DECORATORS];
const FIELD_CALLS = ['field', 'Field'];
const DEFAULT_KEYWORDS = ['default', 'default_factory', 'factory'];

/**
 * The constructor that a dataclass, a named tuple or a model gets from its fields, if it is one.
 */
export function generatedConstructor(definition: Node, assignments: readonly Node[]): Member[] {
  const heritage = field(definition, 'superclasses');
  const bases = heritage?.namedChildren.map(({ text }) => lastName(text)) ?? [];
  const takesOnlyNames = bases.includes('BaseModel') || bases.includes('TypedDict');
  const isDecorated = decoratorsOf(definition).some((name) => DECORATORS.includes(name));
  if (!isDecorated && !takesOnlyNames && !bases.includes('NamedTuple')) return [];

  const isAttrs = decoratorsOf(definition).some((name) => ATTRS_DECORATORS.includes(name));
  const decoration = definition.parent?.firstNamedChild?.text ?? '';
  let isKeywordOnly = takesOnlyNames || (isDecorated && decoration.includes('kw_only=True'));
  const parameters: Parameter[] = [];
  const texts: string[] = [];
  for (const assignment of assignments) {
    const type = field(assignment, 'type');
    const value = field(assignment, 'right');
    const options = fieldOptions(value);
    if (!type || type.text.includes('ClassVar') || options?.get('init') === 'False') continue;
    if (type.text.endsWith('KW_ONLY')) {
      isKeywordOnly = true;
      continue;
    }
    const attribute = field(assignment, 'left')?.text ?? '';
    const name = isAttrs ? attrsParameter(attribute, options?.get('alias')) : attribute;
    const hasDefault = options ? DEFAULT_KEYWORDS.some((key) => options.has(key)) : Boolean(value);
    const isOptional =
      hasDefault || type.text.includes('NotRequired') || bases.includes('total=False');
    const passedBy = isKeywordOnly || options?.get('kw_only') === 'True' ? 'name' : 'either';
    parameters.push({ name, shape: typeShape(type), passedBy, isOptional });
    texts.push(`${name}: ${type.text}${isOptional ? ' = …' : ''}`);
  }
  return [
    {
      name: '__init__',
      role: 'constructor',
      shape: { kind: 'function', signatures: [{ parameters, result: ANY }] },
      text: onOneLine(`${field(definition, 'name')?.text}(${texts.join(', ')})`),
      line: lineOf(definition),
      addsToInherited: true,
    },
  ];
}

/** attrs takes a private attribute without its underscore, unless the field has an alias. */
function attrsParameter(attribute: string, alias = ''): string {
  return /^['"](\w+)['"]$/.exec(alias)?.[1] ?? attribute.replace(/^_(?!_)/, '');
}

/** Whether the fields of a class cannot be assigned. */
export function isFrozen(definition: Node): boolean {
  const heritage = field(definition, 'superclasses')?.namedChildren ?? [];
  const decorators =
    definition.parent?.type === 'decorated_definition'
      ? definition.parent.namedChildren.slice(0, -1)
      : [];
  return (
    decoratorsOf(definition).includes('frozen') ||
    heritage.some(({ text }) => lastName(text) === 'NamedTuple') ||
    [...decorators, ...heritage]
      .flatMap((node) => node.descendantsOfType('keyword_argument'))
      .some(
        (keyword) =>
          field(keyword, 'name')?.text === 'frozen' && field(keyword, 'value')?.type === 'true',
      )
  );
}

/** The arguments of `field(…)` by name. Undefined for any other value. */
function fieldOptions(value: Node | undefined): Map<string, string> | undefined {
  if (!FIELD_CALLS.includes(lastName(field(value, 'function')?.text ?? ''))) return undefined;
  const options = new Map<string, string>();
  for (const argument of field(value, 'arguments')?.namedChildren ?? []) {
    if (argument.type === 'keyword_argument')
      options.set(field(argument, 'name')?.text ?? '', field(argument, 'value')?.text ?? '');
    // Pydantic takes the default first, and `...` for none.
    else if (argument.type !== 'ellipsis' && argument.type !== 'comment')
      options.set('default', argument.text);
  }
  return options;
}
