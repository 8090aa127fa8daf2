// Go's net/http, and gorilla/mux, which extends its way of writing.

import type { Callable } from '../constants/value.ts';
import { Unknown } from '../constants/value.ts';
import { go } from '../languages/go/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { joinKeepingSlash } from './shared/http.ts';
import { type Role, type RouteEntry, Router, type RouterKind, routersIn } from './shared/router.ts';
import { methodsIn, spellingsOf, wrappersOf } from './shared/values.ts';

const MUX: RouterKind = {
  join: joinKeepingSlash,
  methodsOf(mux) {
    const handle: Callable = ([pattern, handler], at): undefined => {
      // An inner router sees the whole path, unless `StripPrefix` stands between.
      const inner = routersIn(handler);
      for (const router of inner) mux.mount('', router);
      for (const text of inner.length > 0 ? [] : spellingsOf(pattern)) {
        const [, method = 'ALL', path = ''] =
          /^(?:([A-Z]+) +)?(?:[\w.-]+(?=\/))?(.*)$/s.exec(text) ?? [];
        mux.route([method], path, [...wrappersOf(handler), handler], at);
      }
    };
    return { Handle: handle, HandleFunc: handle };
  },
};

/** A route of gorilla/mux is put together by a chain of calls, in any order. */
const GORILLA_ROUTE: RouterKind = {
  join: joinKeepingSlash,
  methodsOf(route) {
    let methods = ['ALL'];
    let entry: RouteEntry | undefined;
    const extend: Callable = ([prefix]) => Object.assign(route, { prefix });
    const handle: Callable = ([handler], at) => {
      const inner = routersIn(handler);
      route.prefix = inner.length > 0 ? '' : route.prefix;
      for (const router of inner) route.mount('', router);
      if (inner.length === 0)
        entry = route.route(methods, '', [...wrappersOf(handler), handler], at);
      return route;
    };
    return {
      Path: extend,
      PathPrefix: extend,
      Handler: handle,
      HandlerFunc: handle,
      Subrouter: () => route.group('', [], GORILLA),
      Methods(names) {
        methods = methodsIn(names) ?? methods;
        if (entry) entry.methods = methods;
        return route;
      },
    };
  },
  otherwise: (route, name) =>
    /^(Name|Queries|Headers|Host|Schemes)$/.test(name) ? () => route : undefined,
};

const GORILLA: RouterKind = {
  methodsOf(router) {
    const { application } = router;
    const start =
      (name: string): Callable =>
      (args, at) =>
        application.call(router.group('', [], GORILLA_ROUTE).get(name), args, at);
    const handle: Callable = ([prefix, handler], at) =>
      application.call(
        Object.assign(router.group('', [], GORILLA_ROUTE), { prefix }).get('Handler'),
        [handler],
        at,
      );
    return {
      ...Object.fromEntries(
        ['Path', 'PathPrefix', 'Methods', 'Host', 'Name'].map((name) => [name, start(name)]),
      ),
      NewRoute: start('Name'),
      Handle: handle,
      HandleFunc: handle,
      Use: (middleware) => router.use(middleware),
      StrictSlash: () => router,
    };
  },
};

export const goHttp: FrameworkCode = {
  language: go,
  wiring: {
    signs: /\bhttp\.(NewServeMux|ServeMux|HandleFunc|Handle)\b|"github\.com\/gorilla\/mux"/,
    hint: /\.Handle(Func)?\(/,
    followsImporters: true,
    watch,
  },
  startsByText: [
    {
      kind: 'server',
      pattern: /^func main\(\)(?=[\s\S]*\b(ListenAndServe(TLS)?|gin\.(Default|New))\()/m,
    },
  ],
};

function watch(application: Application): Watcher {
  const make = (kind: RouterKind, role: Role = 'either'): Router =>
    new Router(application, kind, role);
  const usual = make(MUX, 'application');
  return {
    functions: [
      [/^net\/http\.NewServeMux$/, () => make(MUX)],
      [/^net\/http\.Handle(Func)?$/, (args, at) => application.call(usual.get('Handle'), args, at)],
      [/^net\/http\.HandlerFunc$/, ([handler]) => handler],
      [
        /^net\/http\.StripPrefix$/,
        ([prefix, handler], at) => {
          const stripped = make(MUX, 'part');
          for (const router of routersIn(handler)) stripped.mount(prefix, router);
          return stripped.additions.length > 0
            ? stripped
            : new Unknown(at, 'http.StripPrefix()', [handler]);
        },
      ],
      [/^github\.com\/gorilla\/mux\.NewRouter$/, () => make(GORILLA)],
    ],
    types: [
      [/^net\/http\.ServeMux$/, () => make(MUX)],
      [/^github\.com\/gorilla\/mux\.Router$/, () => make(GORILLA, 'part')],
    ],
  };
}
