// For the JavaScript frameworks whose routes are written as `router.get('/path', handler)`.

import { isClosure } from '../../constants/closures.ts';
import type { Callable, Value } from '../../constants/value.ts';
import { Fields, itemsOf, Unknown } from '../../constants/value.ts';
import { METHODS } from './http.ts';
import { byMethod, inLowerCase, type Router, routersIn } from './router.ts';
import { isCode, isText } from './values.ts';

export const ROUTER_CALL =
  /\.(get|post|put|patch|delete|all|route|use|register)(<.{0,200}>)?\(\s*['"`[]?[/*]/;
/** With a function behind the path, which a client's call seldom has. */
export const ROUTE_WITH_HANDLER =
  /\.(get|post|put|patch|delete|all)(<.{0,200}>)?\(\s*['"`]\/[^'"`]*['"`],\s*(async\b|function\b|\((req|c|ctx|_)\w*[,):])/;

export function importOf(packages: string): RegExp {
  return new RegExp(String.raw`(from |require\(|import\()['"](${packages})['"]`);
}

export function verbsOf(make: (method: string) => Callable): Record<string, Callable> {
  return { ...byMethod([...METHODS, 'ALL'], inLowerCase, make), del: make('DELETE') };
}

/** `use([path], …)`, where each argument is a middleware or a router. */
export function using(router: Router): Callable {
  // A middleware may be made from the very application that uses it.
  const mountedBy = (item: Value): Router[] => routersIn(item).filter((child) => child !== router);
  return (args) => {
    const [first, ...others] = args;
    const isSetting = first instanceof Unknown && !first.origin.endsWith('()') && !isCode(first);
    const isAsked =
      first instanceof Unknown &&
      first.args.some(isText) &&
      /get|env|config|path|url/i.test(first.origin);
    const hasPath =
      isText(first) || ((isSetting || isAsked) && others.some((arg) => routersIn(arg).length > 0));
    const path = hasPath ? first : undefined;
    const before: Value[] = [];
    for (const item of (hasPath ? others : args).flatMap(itemsOf)) {
      const children = mountedBy(item);
      for (const child of children) router.mount(path, child, [...before]);
      if (children.length === 0) before.push(item);
    }
    if (!args.some((arg) => mountedBy(arg).length > 0)) router.use(before, path);
    return router;
  };
}

export function isOptions(value: Value): value is Fields {
  return value instanceof Fields && !isClosure(value) && !isCode(value);
}

/** Also where the path is in a variable, or the router is handed on. */
export const MAY_SET_UP =
  /\.(use|route|register|basePath|prefix|post|put|patch|all)\b[(<]|[rR]outer\b|\b(app|express|fastify|Hono|Koa)\b/;
