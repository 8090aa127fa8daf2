import type { Value } from '../constants/value.ts';
import { copyFields, Fields, fieldAt, optionsOf, Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { RouteFact } from './shared/found.ts';
import { UNKNOWN_PART } from './shared/found.ts';
import {
  chainOf,
  codeOf,
  lastName,
  middlewareOf,
  named,
  option,
  spellingOf,
} from './shared/values.ts';

const KINDS = ['query', 'mutation', 'subscription'];
const DEEPEST = 10;

export const trpc: FrameworkCode = {
  language: javascript,
  wiring: { signs: /\binitTRPC\b/, hint: /[rR]outer\(\s*\{|\bmergeRouters\(/, watch },
};

function watch(application: Application): Watcher {
  const routers: Fields[] = [];
  const keep = (parts: Value[]): Fields => {
    const router = parts.reduce<Fields>((all, part) => copyFields(all, part), new Fields());
    for (const part of parts) if (part instanceof Fields) inner.add(part);
    if (!application.trial) routers.push(router);
    return router;
  };
  const inner = new Set<Value>();
  return {
    functions: [[/^@trpc\/server\.initTRPC\b.*\.create\(\)\.(router|mergeRouters)$/, keep]],
    found() {
      const nest = (fields: Fields, depth: number): void => {
        for (const [, value] of depth > DEEPEST ? [] : fields)
          if (value instanceof Fields && inner.add(value)) nest(value, depth + 1);
      };
      for (const router of routers) nest(router, 0);
      return {
        routes: routers
          .filter((router) => !inner.has(router))
          .flatMap((router) => proceduresOf(router, [])),
      };
    },
  };
}

function proceduresOf(value: Value, names: string[]): RouteFact[] {
  if (names.length > DEEPEST) return [];
  return optionsOf(value).flatMap((item): RouteFact[] => {
    if (item instanceof Fields)
      return [...item].flatMap(([name, part]) => proceduresOf(part, [...names, name]));
    if (!(item instanceof Unknown) || !KINDS.includes(lastName(item))) return [];
    const middleware = middlewareOf(
      named(chainOf(item), 'use')
        .toReversed()
        .flatMap(({ args }) => args),
    );
    const route = names.join('.');
    const handler = codeOf(item.args[0]);
    // With trpc-openapi, a procedure is served as plain HTTP too, wherever its adapter is mounted.
    const rest = option(named(chainOf(item), 'meta')[0]?.args ?? [], 'openapi');
    const [verb, path] = ['method', 'path'].map((key) => spellingOf(fieldAt(rest, key)));
    return [
      ...(verb && path
        ? [{ method: verb, route: UNKNOWN_PART + path, ...item.at, handler, middleware }]
        : []),
      {
        method: lastName(item).toUpperCase(),
        route,
        ...item.at,
        handler,
        middleware,
        protocol: 'trpc',
      },
    ];
  });
}
