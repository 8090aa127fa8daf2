import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { Router, type RouterKind } from './shared/router.ts';
import { importOf, MAY_SET_UP, ROUTER_CALL, using, verbsOf } from './shared/script-routers.ts';
import { isText, option } from './shared/values.ts';

const ROUTER: RouterKind = {
  isInOrder: true,
  methodsOf: (router) => ({
    ...verbsOf((method) => (args, at) => {
      // A name may stand before the path.
      const [path, ...handlers] = isText(args[1]) ? args.slice(1) : args;
      router.route([method], path, handlers, at);
      return router;
    }),
    use: using(router),
    prefix: ([prefix]) => Object.assign(router, { prefix }),
    routes: () => router,
    middleware: () => router,
    allowedMethods: () => [],
    param: () => router,
  }),
};

export const koa: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: importOf('koa|@koa/router|koa-router'),
    hint: ROUTER_CALL,
    followsImporters: true,
    calls: MAY_SET_UP,
    watch,
  },
};

function watch(application: Application): Watcher {
  const app = (): Router => new Router(application, ROUTER, 'application');
  const ROUTER_CLASS = /^(@koa\/router|koa-router)(\.Router)?$/;
  return {
    functions: [
      [/^koa$/, app],
      [ROUTER_CLASS, (args) => new Router(application, ROUTER, 'part', option(args, 'prefix'))],
      [/^koa-compose$/, ([middleware]) => middleware],
      [/^koa-mount$/, (args, at) => using(new Router(application, ROUTER, 'part'))(args, at)],
    ],
    types: [
      [/^koa$/, app],
      [ROUTER_CLASS, () => new Router(application, ROUTER, 'part')],
    ],
  };
}
