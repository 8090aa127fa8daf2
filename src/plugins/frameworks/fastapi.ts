import { firstOf } from '../../base/collections.ts';
import { isClosure } from '../constants/closures.ts';
import type { Callable, Value } from '../constants/value.ts';
import { itemsOf, Unknown } from '../constants/value.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { rooted } from './shared/http.ts';
import {
  type AddRoute,
  DECORATED_ROUTE,
  decorator,
  routeDecorators,
} from './shared/python-routers.ts';
import { type Role, Router, type RouterKind, routersIn } from './shared/router.ts';
import { argument, methodsIn, named, option } from './shared/values.ts';

const ROUTER: RouterKind = {
  join: (...parts) => rooted(parts.join('')),
  methodsOf(router) {
    const add: AddRoute = (method, args, handler, at) => {
      const guards = dependenciesIn([
        option(args, 'dependencies'),
        isClosure(handler) ? handler.defaults() : [],
      ]);
      const methods = method ? [method] : (methodsIn(option(args, 'methods')) ?? ['GET']);
      router.route(
        methods,
        argument(args, 0, 'path'),
        [...guards, ...annotatedDependencies(handler, router.application), handler],
        at,
      );
    };
    const mounting =
      (childAt: number, path: (args: Value[]) => Value): Callable =>
      (args): undefined => {
        for (const child of routersIn(argument(args, childAt, 'router', 'app')))
          router.mount(path(args), child, dependenciesIn([option(args, 'dependencies')]));
      };
    const addRoute: Callable = (args, at) =>
      void add(undefined, args, argument(args, 1, 'endpoint', 'route'), at);
    return {
      ...routeDecorators(add, 'api_route', 'route'),
      add_api_route: addRoute,
      add_route: addRoute,
      include_router: mounting(0, (args) => option(args, 'prefix')),
      mount: mounting(1, (args) => argument(args, 0, 'path')),
      add_middleware: ([middleware]) => router.use([middleware]),
      middleware: () => decorator((middleware) => router.use([middleware])),
    };
  },
};

export const fastapi: FrameworkCode = {
  language: python,
  wiring: {
    signs: /\b(FastAPI|\w*APIRouter)\b/,
    hint: new RegExp(
      `${DECORATED_ROUTE.source}|\\b(include_router|add_api_route)\\b|= Annotated\\[.*Depends`,
    ),
    followsImporters: true,
    calls: /\b(app|router)\b/,
    watch,
  },
  starts: { hint: /FastAPI\(/, calls: [{ kind: 'server', callee: 'FastAPI', anywhere: true }] },
};

function watch(application: Application): Watcher {
  const make = (role: Role, args: Value[] = []): Router =>
    new Router(application, ROUTER, role, option(args, 'prefix')).use([
      ...itemsOf(option(args, 'middleware')).map((each) =>
        each instanceof Unknown ? each.args[0] : each,
      ),
      ...dependenciesIn([option(args, 'dependencies')]),
    ]);
  const [APP, PART] = [/^(fastapi[\w.]*\.)?FastAPI$/, /^(fastapi[\w.]*\.)?APIRouter$/];
  return {
    functions: [
      [APP, (args) => make('application', args)],
      [PART, (args) => make('part', args)],
    ],
    types: [
      [APP, () => make('application')],
      [PART, () => make('part')],
    ],
  };
}

function dependenciesIn(lists: Value[]): Value[] {
  return named(lists.flatMap(itemsOf), 'Depends', 'Security').flatMap(({ args }) =>
    args.slice(0, 1),
  );
}

/** Those in the types of its parameters, where a name may stand for `Annotated[…]`. */
function annotatedDependencies(handler: Value, { program }: Application): string[] {
  const spelledOut = (type: string): string => {
    if (!/^[A-Z]\w+$/.test(type)) return type;
    const alias = new RegExp(`^${type}(: \\w+)? = Annotated\\[.*`, 'm');
    return firstOf([...program.texts.values()], (text) => alias.exec(text)?.[0]) ?? '';
  };
  return ((isClosure(handler) && handler.code.types) || []).flatMap(
    (type) => /\b(?:Depends|Security)\(\s*([\w.]+)/.exec(spelledOut(type))?.[1] ?? [],
  );
}
