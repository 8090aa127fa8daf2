import type { Callable, Place, Value } from '../constants/value.ts';
import { positionalIn, Unknown } from '../constants/value.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { joinKeepingSlash, METHODS } from './shared/http.ts';
import { DECORATED_ROUTE, decorator, routeDecorators } from './shared/python-routers.ts';
import { type Role, Router, type RouterKind, routersIn } from './shared/router.ts';
import {
  argument,
  classIn,
  guardsOf,
  lastName,
  methodsIn,
  option,
  spellingOf,
} from './shared/values.ts';

/** What blueprints run before every request, by all the routers of one run. */
const hooksForAll = new WeakMap<Router[], Value[]>();

/** An application, a blueprint, or the `Api` or `Namespace` of an extension. */
const SCAFFOLD: RouterKind = {
  join: joinKeepingSlash,
  methodsOf(router) {
    const mount: Callable = (args): undefined => {
      const prefix = option(args, 'url_prefix', 'path') ?? positionalIn(args)[1];
      for (const child of routersIn(args[0])) router.mount(prefix, child, [], prefix !== undefined);
    };
    const guard = decorator((hook) => router.use([hook]));
    return {
      ...routeDecorators(
        (method, args, view, at) =>
          addView(
            router,
            method ? [method] : methodsIn(option(args, 'methods')),
            argument(args, 0, 'rule'),
            view,
            at,
          ),
        'route',
      ),
      add_url_rule: (args, at) =>
        addView(
          router,
          methodsIn(option(args, 'methods')),
          argument(args, 0, 'rule'),
          argument(args, 2, 'view_func') ?? argument(args, 1, 'endpoint'),
          at,
        ),
      add_resource: (args, at) =>
        addView(
          router,
          methodsIn(option(args, 'methods')),
          positionalIn(args).slice(1),
          args[0],
          at,
        ),
      resource: (args, at) =>
        decorator((view) => addView(router, undefined, positionalIn(args), view, at)),
      register_blueprint: mount,
      add_namespace: mount,
      namespace: (args) => router.group(option(args, 'path') ?? args[0]),
      init_app: ([app]) => attach(router, app),
      before_request: guard,
      before_app_request: decorator((hook) => {
        const { routers } = router.application;
        hooksForAll.set(routers, [...(hooksForAll.get(routers) ?? []), hook]);
      }),
    };
  },
};

export const flask: FrameworkCode = {
  language: python,
  wiring: {
    signs: /\b(Flask|Quart|\w*Blueprint)\(/,
    hint: new RegExp(
      `${DECORATED_ROUTE.source}|\\b(add_url_rule|register_blueprint|add_resource|add_namespace|Api|Namespace|before_request)\\b`,
    ),
    followsImporters: true,
    calls: /\b(app|bp|blueprint|api)\b/,
    watch,
  },
  starts: { hint: /Flask\(/, calls: [{ kind: 'server', callee: 'Flask', anywhere: true }] },
};

function watch(application: Application): Watcher {
  const make = (role: Role, prefix?: Value): Router =>
    new Router(application, SCAFFOLD, role, prefix);
  return {
    functions: [
      [/^((flask|quart|apiflask)\.)?(Flask|Quart|APIFlask)$/, () => make('application')],
      [
        /^((flask\w*|quart|apiflask)\.)?(API)?Blueprint$/,
        (args) => make('part', option(args, 'url_prefix')),
      ],
      [
        /^flask_\w+\.Api$/,
        (args) => attach(make('either', option(args, 'prefix')), argument(args, 0, 'app')),
      ],
      [/^flask_rest\w+\.Namespace$/, (args) => make('part', option(args, 'path') ?? args[0])],
    ],
    types: [
      [/^(flask|quart)\.(Flask|Quart)$/, () => make('application')],
      [/^(flask|quart)\.Blueprint$/, () => make('part')],
    ],
    finish() {
      for (const app of application.routers.filter(
        ({ kind, role }) => kind === SCAFFOLD && role === 'application',
      ))
        app.use(hooksForAll.get(application.routers) ?? []);
      // A decorator of an object whose origin is unknown.
      for (const view of application.closures)
        for (const call of view.decorators().filter((each) => each instanceof Unknown)) {
          const verb = lastName(call).toUpperCase();
          if (
            !/^(\(parameter\)|\.)/.test(call.origin) ||
            !spellingOf(call.args[0])?.startsWith('/')
          )
            continue;
          if (verb === 'ROUTE' || METHODS.includes(verb))
            addView(
              make('part'),
              methodsIn(option(call.args, 'methods') ?? verb),
              call.args[0],
              view,
              call.at,
            );
        }
    },
  };
}

function attach(api: Router, app: Value): Router {
  for (const parent of routersIn(app)) parent.mount('', api);
  return api;
}

/** A class answers the methods that it has. */
function addView(
  router: Router,
  methods: string[] | undefined,
  rule: Value,
  view: Value,
  at: Place,
): undefined {
  const type = classIn(view);
  const own = METHODS.filter(
    (method) => (methods ?? [method]).includes(method) && type?.member(method.toLowerCase()),
  );
  for (const method of own) {
    const handler = type?.member(method.toLowerCase())?.value();
    router.route([method], rule, [...guardsOf(type), ...guardsOf(handler), handler], at);
  }
  if (own.length === 0)
    router.route(
      methods ?? methodsIn(type?.member('methods')?.value()) ?? ['GET'],
      rule,
      [...guardsOf(view), view],
      at,
    );
}
