import type { Call } from '../../languages/calls.ts';
import type { ParsedFile, RouteFact } from '../framework.ts';
import { isMethod, joinRoute, makerOf, splitCallee } from './http.ts';

// For the JavaScript frameworks whose routes are written as `router.get('/path', handler)`.

/** How to tell one framework's routers. */
export interface RouterSigns {
  /** Matches the text of a file that imports the framework. */
  imports: RegExp;
  /** Matches the name of a function or class that makes a router. */
  maker: RegExp;
}

export const ROUTER_CALL = /\.(get|post|put|patch|delete|all|route)\b(<.*>)?\(\s*['"`{]/;

const USUAL_NAME = /^(this\.)?(app|router|fastify|server|routes|\w+Router)$/;

/** The variable or function at the start of a chain: `app` for `app.route().get`. */
export function routerOf(call: Call): string {
  return splitCallee(call).receiver.replace(/(\.\w+)?\(\).*/, '');
}

/**
 * A client's `get('/x')` looks like a route, so the receiver has to be a router: by its origin, or
 * by its name.
 */
export function isOnRouter(call: Call, file: ParsedFile, { imports, maker }: RouterSigns): boolean {
  const router = routerOf(call);
  const hasHandler = call.args.at(-1)?.isFunction || call.named.handler !== undefined;
  if (USUAL_NAME.test(router)) return hasHandler || imports.test(file.text);

  const [origin = ''] = makerOf(router, file)?.callee.split('()') ?? [];
  const isAssigned = origin === 'require' || maker.test(origin);
  const isChained = call.callee.includes('(') && maker.test(router);
  return (isAssigned || isChained) && imports.test(file.text);
}

/** The route of a call whose verb is a method, if `path` is one. */
export function routeOfMethodCall(
  call: Call,
  path: string | undefined,
  prefix?: string,
): RouteFact[] {
  const { verb } = splitCallee(call);
  if (!isMethod(verb) || !(path?.startsWith('/') || path?.startsWith('*'))) return [];
  return [{ method: verb.toUpperCase(), route: joinRoute(prefix, path), line: call.line }];
}

/** With one argument, `app.get('/x')` reads a setting. */
export function pathArgument({ args }: Call): string | undefined {
  return args.length > 1 ? args[0]?.string : undefined;
}
