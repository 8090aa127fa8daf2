import { anyOf } from '../../base/text.ts';
import { isClosure, PARAMETER } from '../constants/closures.ts';
import type { Value } from '../constants/value.ts';
import { Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import { callsIn } from '../languages/program-walk.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { Router, type RouterKind } from './shared/router.ts';
import {
  importOf,
  MAY_SET_UP,
  ROUTE_WITH_HANDLER,
  ROUTER_CALL,
  using,
  verbsOf,
} from './shared/script-routers.ts';
import { lastName, spellingOf } from './shared/values.ts';

/** `router.route('/path').get(a).post(b)` */
const ROUTE: RouterKind = {
  methodsOf: (route) =>
    verbsOf((method) => (handlers, at) => {
      route.route([method], '', handlers, at);
      return route;
    }),
};

const ROUTER: RouterKind = {
  isInOrder: true,
  methodsOf: (router) => ({
    ...verbsOf((method) => ([path, ...handlers], at) => {
      // With one argument, `app.get` reads a setting.
      if (handlers.length === 0) return router.rest;
      if (method === 'ALL' && isGuard(path, handlers.at(-1)))
        return router.use(handlers, spellingOf(path)?.replace(/\.?\*$/, '') || undefined);
      router.route([method], path, handlers, at);
      return router;
    }),
    use: using(router),
    route: ([path]) => router.group(path, [], ROUTE),
    ...Object.fromEntries(
      ['set', 'enable', 'disable', 'engine', 'param'].map((name) => [name, () => router]),
    ),
  }),
};

/** `router.all('*', signedIn)` hands the request on. */
function isGuard(path: Value, handler: Value): boolean {
  if (!spellingOf(path)?.endsWith('*') || !isClosure(handler)) return false;
  return callsIn(handler.code.body).some(
    ({ callee, node }) => callee === 'next' && node.args.length === 0,
  );
}

export const express: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: anyOf([importOf('express|express-promise-router|polka'), ROUTE_WITH_HANDLER]),
    hint: ROUTER_CALL,
    followsImporters: true,
    calls: MAY_SET_UP,
    watch,
  },
};

function watch(application: Application): Watcher {
  const app = (): Router => new Router(application, ROUTER, 'application');
  const part = (): Router => new Router(application, ROUTER, 'part');
  return {
    functions: [
      [/^(express|polka)$/, app],
      [/^(express\.Router|express-promise-router)$/, part],
    ],
    types: [
      [/^express\.(Express|Application)$/, app],
      [/^express\.I?Router$/, part],
    ],
    // All these frameworks spell a route alike, so one guess serves for a router of unknown origin.
    finish() {
      for (const call of application
        .callsOf(/\.(get|post|put|patch|delete|all)\(\)$/)
        .filter(looksLikeRoute))
        part().route([lastName(call).toUpperCase()], call.args[0], call.args.slice(1), call.at);
    },
  };
}

/** A client's call has a path and a callback too, but that takes no request. */
function looksLikeRoute({ origin, args }: Unknown): boolean {
  const last = args.at(-1);
  const handler =
    last instanceof Unknown ? last.args.at(-1) : isClosure(last) && (last.wraps ?? last);
  if (!isClosure(handler) || !spellingOf(args[0])?.startsWith('/')) return false;
  const [first] = handler.code.params;
  if (!first)
    return args.length === 2 && origin.split('.').length === 2 && origin.startsWith(PARAMETER);
  const takesRequest = first.is === 'name' && /^_?(req|request|ctx|c|context|)$/.test(first.name);
  return takesRequest && [PARAMETER, '.', 'this.'].some((start) => origin.startsWith(start));
}
