import type { BlindSpot } from '../../base/findings.ts';
import { lineFinder } from '../../base/text.ts';
import { fieldAt, type Value } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { Router, type RouterKind, routersIn } from './shared/router.ts';
import { importOf, MAY_SET_UP, ROUTER_CALL, using, verbsOf } from './shared/script-routers.ts';
import { isText, methodsIn } from './shared/values.ts';

const HONO: RouterKind = {
  isInOrder: true,
  methodsOf(app) {
    // In a chain, a method without a path takes that of the one before.
    let lastPath: Value = '/';
    const add: (...route: Parameters<Router['route']>) => Router = (...route) => {
      lastPath = route[1];
      app.route(...route);
      return app;
    };
    return {
      ...verbsOf(
        (method) => (args, at) =>
          isText(args[0]) || args.length > 1
            ? add([method], args[0], args.slice(1), at)
            : add([method], lastPath, args, at),
      ),
      on: ([methods, path, ...handlers], at) =>
        add(methodsIn(methods) ?? ['ALL'], path, handlers, at),
      openapi: ([route, handler], at) =>
        add(
          methodsIn(fieldAt(route, 'method')) ?? ['ALL'],
          fieldAt(route, 'path'),
          [fieldAt(route, 'middleware') ?? [], handler],
          at,
        ),
      use: using(app),
      route([path, child]) {
        for (const router of routersIn(child)) app.mount(path, router);
        return app;
      },
      basePath: ([path]) => Object.assign(app.group(path), { standsFor: app.standsFor ?? app }),
      onError: () => app,
      notFound: () => app,
    };
  },
};

/** A worker may change a request's address before it hands that to the application. */
const REWRITES = /\.pathname = .*\.(replace|slice|substring)\(/;

export const hono: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: importOf('hono(/(tiny|quick|factory))?|@hono/zod-openapi'),
    hint: new RegExp(`${ROUTER_CALL.source}|\\.openapi\\(|${REWRITES.source}`),
    followsImporters: true,
    calls: MAY_SET_UP,
    watch,
  },
};

function watch(application: Application): Watcher {
  const CLASS = /^(hono(\/\w+)?|@hono\/zod-openapi)\.\w*Hono$/;
  return {
    functions: [
      [CLASS, () => new Router(application, HONO, 'either')],
      [/^hono\/factory\..*\.createApp$/, () => new Router(application, HONO, 'either')],
      [/^hono\/factory\..*\.createHandlers$/, (handlers) => handlers],
      [/^(@hono\/zod-openapi\.createRoute|hono\/factory\.createMiddleware)$/, ([value]) => value],
    ],
    found: () => ({ blindSpots: rewritesIn(application) }),
    types: [[CLASS, () => new Router(application, HONO, 'part')]],
  };
}

function rewritesIn(application: Application): BlindSpot[] {
  return [...application.program.wired].flatMap((path) => {
    const text = application.textOf(path);
    const offset = text.includes('.fetch(') ? text.search(REWRITES) : -1;
    if (offset === -1) return [];
    return {
      reason: 'This rewrites the path of a request, so the routes behind it may lack a prefix.',
      hint: 'Give the application that prefix with `basePath`.',
      path,
      line: lineFinder(text)(offset),
    };
  });
}
