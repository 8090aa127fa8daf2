import { lineFinder } from '../../base/text.ts';
import { ClassValue, type Member } from '../constants/classes.ts';
import type { Place, Value } from '../constants/value.ts';
import { Fields, fieldAt, Unknown } from '../constants/value.ts';
import { lexer, withoutNewlines } from '../formats/lexer.ts';
import { javascript } from '../languages/javascript/definition.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import { blocksIn, closingOf, isSign } from './shared/blocks.ts';
import type { Code, RouteFact } from './shared/found.ts';
import {
  argument,
  argumentsOfNamed,
  codeOf,
  isCode,
  lastName,
  middlewareOf,
  named,
  option,
  spellingOf,
} from './shared/values.ts';

const ROOTS = ['Query', 'Mutation', 'Subscription'];
const ROOT_TYPE = /\btype\s+(Query|Mutation|Subscription)\b[^{=]*\{/;
const tokensOf = lexer(/"""[\s\S]*?"""/, /#.*/);

function operation(
  root: string,
  route: string,
  { path, line }: Place,
  handler: Code,
  middleware: Code[] = [],
): RouteFact {
  return {
    method: root.toUpperCase(),
    route,
    path,
    line,
    handler,
    middleware,
    protocol: 'graphql',
  };
}

/** `start` is the offset of a schema within the text of a script. */
function operationsOfSchema(path: string, text: string, start = 0, end = text.length): RouteFact[] {
  const lineAt = lineFinder(text);
  const tokens = withoutNewlines(tokensOf(text.slice(start, end), start));
  const renamed = (root: string): string =>
    tokens.find(
      (_, at) =>
        tokens[at - 2]?.text === root.toLowerCase() &&
        isSign(tokens[at - 1], ':') &&
        tokens.slice(Math.max(0, at - 10), at).some((each) => each.text === 'schema'),
    )?.text ?? root;
  const roots = new Map(ROOTS.map((root) => [renamed(root), root]));
  return blocksIn(tokens, 'type').flatMap(({ name: type, body }) => {
    const root = roots.get(type.text);
    const found: RouteFact[] = [];
    for (let at = 0; root && at < body.length; at++) {
      const token = body[at];
      const after = isSign(body[at + 1], '(') ? closingOf(body, at + 1) + 1 : at + 1;
      if (token?.kind === 'word' && !token.text.startsWith('@') && isSign(body[after], ':'))
        found.push(
          operation(
            root,
            token.text,
            { path, line: lineAt(token.offset) },
            { name: `${root}.${token.text}` },
          ),
        );
      at = after - 1;
    }
    return found;
  });
}

export const graphqlInScripts: FrameworkCode = {
  language: javascript,
  readFile: (path, text) => ({ routes: operationsOfSchema(path, text) }),
  wiring: {
    signs: new RegExp(
      `@Resolver\\(|\\bGraphQLSchema\\(|\\.(query|mutation)(Fields?|Type)\\(|\`[^\`]*${ROOT_TYPE.source}`,
    ),
    hint: /\b(Query|Mutation|Subscription): \{/,
    calls: /GraphQLSchema|Fields?\(/,
    watch: (application) => ({
      found: () => ({
        routes: [
          ...inTemplates(application),
          ...ofResolvers(application),
          ...ofResolverMaps(application),
          ...ofBuilders(application),
        ],
      }),
    }),
  },
};

/** As in `export default { Query: { order() {} } }`. These give a schema's operations handlers. */
function ofResolverMaps(application: Application): RouteFact[] {
  const holders = [...application.program.wired]
    .filter((path) => /\b(Query|Mutation|Subscription): \{/.test(application.textOf(path)))
    .map((path) => application.exportsOf(path))
    .flatMap((exported) =>
      exported instanceof Fields ? [exported, ...[...exported].map(([, value]) => value)] : [],
    );
  return ROOTS.flatMap((root) =>
    holders.flatMap((holder) => {
      const resolvers = holder instanceof Fields && holder.get(root);
      return (resolvers instanceof Fields ? [...resolvers] : []).flatMap(([name, resolver]) => {
        const { at } = codeOf(resolver);
        return at ? operation(root, name, at, { name: `${root}.${name}`, at }) : [];
      });
    }),
  );
}

function inTemplates(application: Application): RouteFact[] {
  return [...application.program.wired].flatMap((path) => {
    const text = application.textOf(path);
    const templates = [...text.matchAll(/`[^`]*`/g)].filter(([template]) =>
      ROOT_TYPE.test(template),
    );
    return templates.flatMap(({ 0: template, index }) =>
      operationsOfSchema(path, text, index, index + template.length),
    );
  });
}

/** As NestJS and TypeGraphQL write them. */
function ofResolvers({ classes }: Application): RouteFact[] {
  return classes
    .filter((type) => argumentsOfNamed(type.decorators(), 'Resolver'))
    .flatMap((type) =>
      type.allMembers().flatMap((member) => {
        const guards = named(
          [...type.decorators(), ...member.decorators()],
          'UseGuards',
          'UseMiddleware',
        ).flatMap(({ args }) => args);
        return named(member.decorators(), ...ROOTS).map((call) => {
          const name =
            spellingOf(
              option(call.args, 'name') ?? call.args.find((arg) => typeof arg === 'string'),
            ) ?? member.name;
          return operation(
            lastName(call),
            name,
            call.at,
            codeOf(member.value()),
            middlewareOf(guards),
          );
        });
      }),
    );
}

/** As graphql-js and Pothos write them. */
function ofBuilders(application: Application): RouteFact[] {
  const ofFields = (root: string, written: Value, at: Place): RouteFact[] => {
    const fields =
      typeof written === 'function' ? application.call(written, [new Unknown(at)], at) : written;
    return [...(fields instanceof Fields ? fields : [])].map(([name, field]) => {
      const resolver = option(field instanceof Unknown ? field.args : [field], 'resolve');
      const handler = isCode(resolver) ? codeOf(resolver) : { name: `${root}.${name}` };
      return operation(
        root,
        name,
        field instanceof Unknown ? field.at : (handler.at ?? at),
        handler,
      );
    });
  };
  return [
    ...application.callsOf(/\bGraphQLSchema\(\)$/).flatMap(({ args }) =>
      ROOTS.flatMap((root) => {
        const type = fieldAt(args[0], root.toLowerCase());
        return type instanceof Unknown ? ofFields(root, option(type.args, 'fields'), type.at) : [];
      }),
    ),
    ...application
      .callsOf(/^@pothos.*\.(query|mutation|subscription)(Fields?|Type)\(\)$/)
      .flatMap((call) => {
        const root = ROOTS.find((each) => lastName(call).startsWith(each.toLowerCase())) ?? '';
        const [first, second] = call.args;
        if (typeof first === 'string') return operation(root, first, call.at, codeOf(second));
        return ofFields(root, first instanceof Fields ? first.get('fields') : first, call.at);
      }),
  ];
}

/** Graphene and Strawberry, which both spell a field in camel case. */
export const graphqlInPython: FrameworkCode = {
  language: python,
  wiring: {
    signs: /\b(graphene|strawberry)\b[\s\S]*\b\w*Schema\(/,
    watch: (application) => ({
      found: () => ({
        routes: application.callsOf(/^(graphene|strawberry)\b.*Schema\(\)$/).flatMap(({ args }) =>
          ROOTS.flatMap((root, position) => {
            const type = argument(args, position, root.toLowerCase());
            return type instanceof ClassValue
              ? type
                  .allMembers()
                  .filter(isField)
                  .map((member) => fieldOperation(root, type, member))
              : [];
          }),
        ),
      }),
    }),
  },
};

function isField(member: Member): boolean {
  if (/^(_|Meta$|\()/.test(member.name)) return false;
  return (
    !member.isMethod || named(member.decorators(), 'field', 'mutation', 'subscription').length > 0
  );
}

function fieldOperation(
  root: string,
  type: ClassValue,
  { name, line, owner, value }: Member,
): RouteFact {
  const resolver = type.member(`resolve_${name}`)?.value() ?? value();
  const handler = isCode(resolver) ? codeOf(resolver) : { name: `${owner.source.name}.${name}` };
  return operation(
    root,
    name.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase()),
    { path: owner.source.path, line },
    handler,
  );
}
