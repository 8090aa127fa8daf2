// Gin, and Echo and Fiber, which have its groups.

import { memoize } from '../../base/collections.ts';
import type { Callable, Value } from '../constants/value.ts';
import { go } from '../languages/go/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { joinKeepingSlash, METHODS } from './shared/http.ts';
import { byMethod, capitalized, type Role, Router, type RouterKind } from './shared/router.ts';
import { isText, methodsIn } from './shared/values.ts';

/** `inOrder` puts the handler of a route last, behind its middleware. */
function groupsWith(
  spell: (method: string) => string,
  inOrder: (handlers: Value[]) => Value[],
): RouterKind {
  return {
    join: joinKeepingSlash,
    isInOrder: true,
    methodsOf(group) {
      const adding =
        (methods: string[]): Callable =>
        ([path, ...handlers], at) => {
          group.route(methods, path, inOrder(handlers), at);
          return group;
        };
      const withMethods: Callable = ([methods, ...rest], at) =>
        adding(methodsIn(methods) ?? ['ALL'])(rest, at);
      return {
        ...byMethod(METHODS, spell, (method) => adding([method])),
        Any: adding(['ALL']),
        All: adding(['ALL']),
        Handle: withMethods,
        Match: withMethods,
        Add: withMethods,
        Group: ([path, ...middleware]) => group.group(path, middleware),
        Use: (args) => (isText(args[0]) ? group.use(args.slice(1), args[0]) : group.use(args)),
      };
    },
  };
}

const GIN = groupsWith(String, (handlers) => handlers);
const ECHO = groupsWith(String, ([handler, ...middleware]) => [...middleware, handler]);
const FIBER = groupsWith(capitalized, (handlers) => handlers);

export const gin: FrameworkCode = {
  language: go,
  wiring: {
    signs:
      /\b(gin\.(New|Default|Engine|RouterGroup|IRoute[rs])|echo\.(New|Echo|Group)|fiber\.(New|App|Router))\b/,
    hint: /\.(GET|POST|PUT|PATCH|DELETE|Group)\(/,
    followsImporters: true,
    watch,
  },
};

function watch(application: Application): Watcher {
  const make = (kind: RouterKind, role: Role) => (): Router => new Router(application, kind, role);
  const adopted = memoize((_origin: string) => make(GIN, 'either')());
  return {
    // Another package may make the engine, which is then known by what is done with it.
    constants: [
      [
        /^[\w-]+\.[^()]+\/[^()]+\(\)\.(GET|POST|PUT|PATCH|DELETE|Group|Use)$/,
        (origin) => adopted(origin.replace(/\.\w+$/, '')).get(origin.replace(/.*\./, '')),
      ],
    ],
    functions: [
      [/\/gin\.(New|Default)$/, make(GIN, 'application')],
      [/\/echo(\/v\d)?\.New$/, make(ECHO, 'application')],
      [/\/fiber(\/v\d)?\.New$/, make(FIBER, 'application')],
    ],
    types: [
      [/\/gin\.Engine$/, make(GIN, 'application')],
      [/\/gin\.(RouterGroup|IRoute[rs])$/, make(GIN, 'part')],
      [/\/echo(\/v\d)?\.Echo$/, make(ECHO, 'application')],
      [/\/echo(\/v\d)?\.Group$/, make(ECHO, 'part')],
      [/\/fiber(\/v\d)?\.App$/, make(FIBER, 'application')],
      [/\/fiber(\/v\d)?\.Router$/, make(FIBER, 'part')],
    ],
  };
}
