import type { Node } from 'web-tree-sitter';
import type {
  ConstantsProgram,
  Expression,
  MemberCode,
  Property,
  Statement,
} from '../constants.ts';
import { awaited, dropped } from '../constants.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import * as make from '../tree-sitter/translation.ts';
import { childrenOf, type Translator } from '../tree-sitter/translation.ts';
import { decoratorName, decoratorsOf } from './decorators.ts';
import { importsIn } from './imports.ts';
import { localsOf } from './references.ts';
import { definitionIn } from './top-level.ts';

const translator = make.translatorFor({
  expressions: {
    identifier: make.asName,
    integer: make.asNumber,
    true: make.asTruth,
    false: make.asTruth,
    none: make.asNull,
    string_content: make.asText,
    interpolation: make.asInner,
    string: (node, to) => make.template(childrenOf(node).slice(1, -1).map(to.of), node),
    concatenated_string: make.asTemplate,
    ...Object.fromEntries(
      ['list', 'tuple', 'set', 'expression_list', 'pattern_list', 'tuple_pattern'].map((type) => [
        type,
        make.asList,
      ]),
    ),
    list_splat: make.asSpread,
    list_splat_pattern: make.asSpread,
    parenthesized_expression: make.asInner,
    await: (node, to) => awaited(make.asInner(node, to)),
    as_pattern_target: make.asInner,
    as_pattern: (node, to) => make.assignment(to.of(field(node, 'alias')), make.asInner(node, to)),
    dictionary: (node, to) =>
      make.object(
        childrenOf(node).map((part) => propertyOf(part, to)),
        node,
      ),
    attribute: (node, to) =>
      make.member(to.of(field(node, 'object')), field(node, 'attribute')?.text ?? '', node),
    subscript: (node, to) =>
      make.member(to.of(field(node, 'value')), to.of(field(node, 'subscript')), node),
    call: callOf,
    lambda: functionOf,
    binary_operator: make.asBinary,
    boolean_operator: make.asBinary,
    comparison_operator: make.asBinary,
    not_operator: (node, to) => make.operation('!', [make.asInner(node, to)], node),
    conditional_expression(node, to) {
      const [yes, test, no] = childrenOf(node);
      return {
        is: 'conditional',
        test: to.of(test),
        yes: to.of(yes),
        no: to.of(no),
        line: lineOf(node),
      };
    },
    list_comprehension: comprehensionOf,
    generator_expression: comprehensionOf,
    assignment: make.asAssignment,
    augmented_assignment: make.asAssignment,
  },
  statements: {
    expression_statement: (node, to) =>
      childrenOf(node).map((part) => ({ is: 'evaluate', value: dropped(to.of(part)) })),
    import_statement: importsOf,
    import_from_statement: importsOf,
    function_definition: definitionOf,
    class_definition: definitionOf,
    decorated_definition: definitionOf,
    if_statement: (node, to) => branchesOf([node, ...node.childrenForFieldName('alternative')], to),
    for_statement: (node, to) => [
      {
        is: 'each',
        target: to.of(field(node, 'left')),
        of: to.of(field(node, 'right')),
        body: to.statements(field(node, 'body')),
      },
    ],
    return_statement: make.asReturn,
    continue_statement: make.asSkip,
    break_statement: make.asSkip,
  },
  sequences: [
    ...['module', 'block', 'try_statement', 'finally_clause'],
    ...['with_statement', 'with_clause', 'with_item'],
  ],
  branches: /^(while|match)_statement$|^(except|case|else)_clause$/,
});

export function pythonConstants(root: Node): ConstantsProgram {
  return [{ is: 'export all' }, ...translator.statements(root)];
}

function propertyOf(node: Node, to: Translator): Property {
  if (node.type === 'dictionary_splat') return { value: make.asInner(node, to) };
  const name = field(node, 'name');
  return {
    key: name ? make.asText(name) : to.of(field(node, 'key')),
    value: to.of(field(node, 'value')),
  };
}

function argumentsOf(list: Node | undefined, to: Translator): (Expression | Property)[] {
  if (list?.type === 'generator_expression') return [to.of(list)];
  return childrenOf(list).map((node) =>
    node.type === 'keyword_argument' || node.type === 'dictionary_splat'
      ? propertyOf(node, to)
      : to.of(node),
  );
}

function callOf(node: Node, to: Translator): Expression {
  const callee = field(node, 'function');
  if (callee?.text === 'super') return make.asName(callee);
  return make.call(
    to.of(callee),
    argumentsOf(field(node, 'arguments'), to),
    field(callee, 'attribute') ?? node,
  );
}

/** As `items.flatMap((item) => [body])`. Its conditions are taken to hold. */
function comprehensionOf(node: Node, to: Translator): Expression {
  const loops = childrenOf(node).filter(({ type }) => type === 'for_in_clause');
  return loops.reduceRight(
    (value, loop) => {
      const turn = make.closure(
        { params: [to.of(field(loop, 'left'))], body: [{ is: 'return', value }] },
        node,
      );
      return make.call(make.member(to.of(field(loop, 'right')), 'flatMap', loop), [turn], loop);
    },
    make.list([to.of(field(node, 'body'))], node),
  );
}

function branchesOf([first, ...others]: Node[], to: Translator): Statement[] {
  if (!first || first.type === 'else_clause') return to.statements(field(first, 'body'));
  const yes = to.statements(field(first, 'consequence'));
  return [{ is: 'if', test: to.of(field(first, 'condition')), yes, no: branchesOf(others, to) }];
}

function importsOf(node: Node): Statement[] {
  return importsIn(node).map(({ specifier, name = '*', local }) => {
    // `import a.b` binds `a`.
    const [top = ''] = local.split('.');
    const module = local === top ? specifier : top;
    return {
      is: 'import',
      specifier: module,
      names: [[top, name]],
      line: lineOf(node),
      span: [node.startIndex, node.endIndex],
    };
  });
}

function definitionOf(statement: Node, to: Translator): Statement[] {
  return [
    make.declared(field(definitionIn(statement), 'name')?.text ?? '', codeOf(statement, to, false)),
  ];
}

function codeOf(statement: Node, to: Translator, isInClass: boolean): Expression {
  const node = definitionIn(statement);
  const decorators = decoratorsOf(statement);
  if (node.type === 'class_definition') return classOf(node, decorators.map(to.of), to);
  const takesSelf = isInClass && !decorators.some((each) => decoratorName(each) === 'staticmethod');
  const code = functionOf(node, to, takesSelf);
  return code.is === 'function' ? { ...code, decorators: decorators.map(to.of) } : code;
}

function functionOf(node: Node, to: Translator, takesSelf = false): Expression {
  const nameOf = (part: Node): Node =>
    field(part, 'name') ?? (part.type === 'typed_parameter' ? childrenOf(part)[0] : part) ?? part;
  const all = childrenOf(field(node, 'parameters')).filter(
    ({ type }) => !type.endsWith('separator'),
  );
  const self = takesSelf ? all.shift() : undefined;
  const namedRest = all.find((part) => nameOf(part).type === 'dictionary_splat_pattern');
  const parameters = all.filter((part) => part !== namedRest);
  const given = new Set(all.map((part) => nameOf(part).text.replaceAll('*', '')));
  // A name that a function assigns is its own, even where the module has one too.
  const locals = [...localsOf(node)].filter((name) => !given.has(name));
  const body = [
    ...locals.map((name) => make.declared(name, make.literal(undefined, node))),
    ...(self ? [make.declared(nameOf(self).text, make.named('this', self))] : []),
    ...make.bodyOf(field(node, 'body'), to),
  ];
  const params = parameters.map((part) => {
    const fallback = field(part, 'value');
    return fallback ? make.assignment(to.of(nameOf(part)), to.of(fallback)) : to.of(nameOf(part));
  });
  const types = parameters.map((part) => field(part, 'type')?.text ?? '');
  return make.closure(
    {
      name: field(node, 'name')?.text,
      params,
      types,
      body,
      isAsync: node.firstChild?.type === 'async' || undefined,
      namedRest: namedRest && nameOf(namedRest).text.slice(2),
    },
    node,
  );
}

function classOf(node: Node, decorators: Expression[], to: Translator): Expression {
  const header = argumentsOf(field(node, 'superclasses'), to);
  const line = lineOf(node);
  // An option such as `table=True` is kept as a member.
  const options = header.flatMap((part): MemberCode[] =>
    !('is' in part) && part.key?.is === 'literal'
      ? [{ name: `(${part.key.value})`, line, value: part.value }]
      : [],
  );
  const members = childrenOf(field(node, 'body')).flatMap((statement): MemberCode[] => {
    const definition = definitionIn(statement);
    const name = field(definition, 'name')?.text;
    if (name !== undefined)
      return [
        {
          name: name === '__init__' ? 'constructor' : name,
          line: lineOf(definition),
          value: codeOf(statement, to, true),
        },
      ];
    const [inner] = childrenOf(statement);
    const [left, right] = [field(inner, 'left'), field(inner, 'right')];
    if (inner?.type !== 'assignment' || left?.type !== 'identifier') return [];
    return [
      {
        name: left.text,
        line: lineOf(inner),
        value: right && to.of(right),
        type: field(inner, 'type')?.text,
      },
    ];
  });
  // The arguments of a generic base say nothing of its members.
  const bases = header.flatMap((part) =>
    'is' in part ? [part.is === 'member' && part.key.is !== 'literal' ? part.of : part] : [],
  );
  const name = field(node, 'name')?.text ?? '';
  return {
    is: 'class',
    name,
    line,
    lastLine: lastLineOf(node),
    bases,
    decorators,
    members: [...options, ...members],
  };
}
