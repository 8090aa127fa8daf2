import type { Callable, Place, Value } from '../../constants/value.ts';
import {
  choiceOf,
  Fields,
  fieldAt,
  itemsOf,
  optionsOf,
  positionalIn,
  textsOf,
  Unknown,
} from '../../constants/value.ts';
import type { Watcher } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import { UNKNOWN_PART } from '../shared/found.ts';
import { rooted } from '../shared/http.ts';
import { routeDecorators } from '../shared/python-routers.ts';
import { Router, type RouterKind, routersIn } from '../shared/router.ts';
import {
  argument,
  classIn,
  guardsOf,
  lastName,
  methodsIn,
  option,
  spellingsOf,
} from '../shared/values.ts';
import { viewSetRouter, viewSetRoutes } from './view-sets.ts';

/** One pattern, or a list of them. */
export const PATTERNS: RouterKind = {
  methodsOf: () => ({}),
  join: (...parts) => rooted(parts.join('')),
};

/** Django Ninja's API and its routers. */
const NINJA: RouterKind = {
  join: (...parts) => rooted(parts.filter(Boolean).join('/')),
  methodsOf: (router) => ({
    ...routeDecorators(
      (method, args, view, at) =>
        void router.route(
          method ? [method] : (methodsIn(args[0]) ?? ['ALL']),
          args[method ? 0 : 1],
          [view],
          at,
        ),
      'api_operation',
    ),
    add_router([prefix, child], at): undefined {
      const [module, name] = typeof child === 'string' ? child.split(/\.(?=\w+$)/) : [];
      const value =
        module && name ? router.application.evaluation.importName(module, name, at) : child;
      for (const each of routersIn(value)) router.mount(prefix, each);
    },
  }),
};

export function watchUrls(application: Application): Watcher {
  const part = (): Router => new Router(application, PATTERNS, 'part');
  const moduleNamed = (name: string, at: Place): Value =>
    application.evaluation.importName(name, '*', at);

  /** What cannot be listed is kept as one route with an unknown end. */
  const include = (written: Value, at: Place): Router => {
    const list = part();
    const [first, second] = Array.isArray(written) ? written : [];
    const target = typeof second === 'string' ? first : written;
    const loaded = typeof target === 'string' ? moduleNamed(target, at) : target;
    const isModule = loaded instanceof Fields && routersIn(loaded).length === 0;
    for (const item of itemsOf(isModule ? loaded.get('urlpatterns') : loaded)) {
      const routers = routersIn(item);
      for (const router of routers) list.mount('', router);
      if (routers.length === 0 && item instanceof Unknown && !/static/.test(lastName(item)))
        list.route(['ALL'], UNKNOWN_PART, [typeof target === 'string' ? target : item], at);
    }
    return list;
  };

  const pattern: Callable = (args, at) => {
    const own = part();
    const path = spellingsOf(argument(args, 0, 'route', 'regex')).map((text) =>
      text.replace(/^\^+|\$$/g, ''),
    );
    const view = argument(args, 1, 'view');
    const isList = Array.isArray(view) || lastName(view) === 'urls' || view instanceof Router;
    const actions = view instanceof Unknown ? positionalIn(view.args)[0] : undefined;
    if (isList) own.mount(path, include(view, at));
    else if (actions instanceof Fields && lastName(view) === 'as_view')
      viewSetRoutes(own, path, classIn(view), actions, at);
    else own.route(['ALL'], path, [...guardsOf(view), view], at);
    return own;
  };

  const withUrls = (router: Router): Router => router.set('urls', [router]);
  const settingsFiles = [...application.program.wired].filter((path) =>
    application.textOf(path).includes('ROOT_URLCONF'),
  );
  /** Only a text can be a part of a route, and a deployment may set another. */
  const setting = (origin: string): Value => {
    const texts = settingsFiles
      .flatMap((path) =>
        optionsOf(fieldAt(application.exportsOf(path), origin.replace(/.*\./, ''))),
      )
      .filter((value) => typeof value === 'string');
    return texts.length > 0
      ? choiceOf([new Unknown({ path: '', line: 1 }, origin), ...texts])
      : undefined;
  };
  return {
    constants: [[/^django\.conf\.settings\.(?!AUTH_USER_MODEL)[A-Z_]+$/, setting]],
    functions: [
      [/^(django\.(conf\.)?urls(\.conf)?\.)?(path|re_path)$|^django\.conf\.urls\.url$/, pattern],
      [
        /^(django\.(conf\.)?urls(\.conf)?\.)?include$/,
        (args, at) => include(argument(args, 0, 'arg'), at),
      ],
      [/\.i18n_patterns$/, (args) => positionalIn(args)],
      [/\.format_suffix_patterns$/, ([patterns]) => patterns],
      [
        /^rest_framework\w*\.routers\.\w+Router$/,
        (args) => withUrls(viewSetRouter(application, PATTERNS, args)),
      ],
      [
        /^ninja\w*\.(Ninja\w*API|Router)$/,
        (args) => withUrls(new Router(application, NINJA, 'part').use([option(args, 'auth')])),
      ],
    ],
    finish() {
      const wired = [...application.program.wired];
      const roots = settingsFiles.flatMap((path) =>
        textsOf(fieldAt(application.exportsOf(path), 'ROOT_URLCONF')).map((name) => ({
          name,
          path,
        })),
      );
      for (const { name, path } of roots) {
        // Django's own run in every application alike, but for the one that asks for a login.
        const middleware = textsOf(fieldAt(application.exportsOf(path), 'MIDDLEWARE'))
          .filter((dotted) => !dotted.startsWith('django.') || dotted.includes('LoginRequired'))
          .map((dotted) => dotted.replace(/.*\./, ''));
        include(name, { path, line: 1 }).use(middleware).role = 'application';
      }
      if (roots.length > 0) return;
      // Without settings, any list that no other includes may be the first.
      const mounted = new Set(
        application.routers.flatMap(({ additions }) =>
          additions.flatMap((entry) => (entry.is === 'mount' ? entry.router : [])),
        ),
      );
      for (const path of wired.filter((each) => application.textOf(each).includes('urlpatterns'))) {
        const patterns = fieldAt(application.exportsOf(path), 'urlpatterns');
        if (!routersIn(patterns).every((router) => mounted.has(router)))
          include(patterns, { path, line: 1 }).role = 'application';
      }
    },
  };
}
