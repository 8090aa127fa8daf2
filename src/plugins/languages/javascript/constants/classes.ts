import type { Class, Node } from 'oxc-parser';
import type { Expression, MemberCode, Statement } from '../../constants.ts';
import { boundNames, keyName } from '../syntax.ts';
import { expressionOf, type Translation, typeOf } from './expressions.ts';

export function translateClass(node: Class, translation: Translation): Expression {
  return {
    is: 'class',
    name: node.id?.name ?? 'default',
    line: translation.lineOf(node.id ?? node),
    lastLine: translation.lastLineOf(node),
    bases: node.superClass ? [expressionOf(node.superClass, translation)] : [],
    decorators: decoratorsOf(node, translation),
    members: node.body.body.flatMap((member) => membersOf(member, translation)),
    isAbstract: node.abstract || undefined,
  };
}

function decoratorsOf(node: Node, translation: Translation): Expression[] {
  const decorators = 'decorators' in node ? (node.decorators ?? []) : [];
  return decorators.map(({ expression }) => expressionOf(expression, translation));
}

function membersOf(node: Node, translation: Translation): MemberCode[] {
  if (node.type !== 'MethodDefinition' && node.type !== 'PropertyDefinition') return [];
  const name = node.key.type === 'PrivateIdentifier' ? `#${node.key.name}` : keyName(node.key);
  if (name === undefined) return [];
  const line = translation.lineOf(node.key);
  const decorators = decoratorsOf(node, translation);
  const value = node.value ? expressionOf(node.value, translation) : undefined;
  if (value?.is !== 'function')
    return [{ name, line, value, decorators, type: typeOf(node, translation) }];

  const parameters: Node[] = node.type === 'MethodDefinition' ? node.value.params : [];
  const fields = parameters
    .filter(({ type }) => type === 'TSParameterProperty')
    .flatMap((parameter) => {
      const [field] =
        parameter.type === 'TSParameterProperty' ? boundNames(parameter.parameter) : [];
      return field
        ? { name: field, line: translation.lineOf(parameter), type: typeOf(parameter, translation) }
        : [];
    });
  const method: Expression = {
    ...value,
    line,
    body: [...fields.map(keepingParameter), ...value.body],
    decorators: [
      ...decorators,
      ...parameters.flatMap((parameter) => decoratorsOf(parameter, translation)),
    ],
  };
  return [...fields, { name, line, value: method }];
}

/** `constructor(private a)` means `this.a = a`. */
function keepingParameter({ name, line }: MemberCode): Statement {
  const target: Expression = {
    is: 'member',
    of: { is: 'name', name: 'this', line },
    key: { is: 'literal', value: name, line },
    line,
  };
  return {
    is: 'evaluate',
    value: { is: 'assignment', target, value: { is: 'name', name, line }, line },
  };
}
