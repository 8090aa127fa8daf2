import type { Callable, Value } from '../constants/value.ts';
import { go } from '../languages/go/definition.ts';
import type { FrameworkCode } from './framework.ts';
import { UNKNOWN_PART } from './shared/found.ts';
import { METHODS } from './shared/http.ts';
import { byMethod, capitalized, Router, type RouterKind, routersIn } from './shared/router.ts';
import { methodsIn, spellingsOf, wrappersOf } from './shared/values.ts';

const MUX: RouterKind = {
  isInOrder: true,
  methodsOf(mux) {
    const adding =
      (methods: string[]): Callable =>
      ([path, handler], at) =>
        void mux.route(methods, path, [...wrappersOf(handler), handler], at);
    const withMethod: Callable = ([method, ...rest], at) =>
      adding(methodsIn(method) ?? ['ALL'])(rest, at);
    const within = (path: Value, fill: Value, at: Parameters<Callable>[1]): Router => {
      const group = mux.group(path);
      mux.application.call(fill, [group], at);
      return group;
    };
    return {
      ...byMethod(METHODS, capitalized, (method) => adding([method])),
      Handle: adding(['ALL']),
      HandleFunc: adding(['ALL']),
      Method: withMethod,
      MethodFunc: withMethod,
      Route: ([path, fill], at) => within(path, fill, at),
      Group: ([fill], at) => within('', fill, at),
      With: (middleware) => mux.group('', middleware),
      Use: (middleware) => mux.use(middleware),
      Mount([path, handler], at): undefined {
        const inner = routersIn(handler);
        for (const router of inner) mux.mount(path, router);
        if (inner.length === 0)
          mux.route(
            ['ALL'],
            spellingsOf(path).map((prefix) => `${prefix}/${UNKNOWN_PART}`),
            [handler],
            at,
          );
      },
    };
  },
};

export const chi: FrameworkCode = {
  language: go,
  wiring: {
    signs: /\bchi\.(NewRouter|NewMux|Router|Mux)\b/,
    hint: /\.(Get|Post|Put|Patch|Delete|Route|Mount)\("\//,
    followsImporters: true,
    calls: /\.(Route|Mount|Group|With|Method)\(/,
    watch: (application) => ({
      functions: [
        [/\/chi(\/v\d)?\.New(Router|Mux)$/, () => new Router(application, MUX, 'either')],
      ],
      types: [[/\/chi(\/v\d)?\.(Router|Mux)$/, () => new Router(application, MUX, 'part')]],
    }),
  },
};
