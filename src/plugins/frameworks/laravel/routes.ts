import { joinPath } from '../../../base/paths.ts';
import { ClassValue } from '../../constants/classes.ts';
import { isClosure } from '../../constants/closures.ts';
import { runAgain } from '../../constants/modules.ts';
import type { Callable, Place, Value } from '../../constants/value.ts';
import {
  absolutePath,
  boundValue,
  Fields,
  itemsOf,
  repositoryPath,
  Unknown,
} from '../../constants/value.ts';
import type { Watcher } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import { UNKNOWN_PART } from '../shared/found.ts';
import { METHODS } from '../shared/http.ts';
import { byMethod, inLowerCase, Router, type RouterKind } from '../shared/router.ts';
import {
  argument,
  lastName,
  methodsIn,
  option,
  spellingOf,
  spellingsOf,
} from '../shared/values.ts';
import { addResource } from './resources.ts';

export const ROUTE_FILE = /(^|\/)routes\/.*\.php$/;

/** What the groups around a route have set, beside its prefix and its middleware. */
interface Context {
  controller?: Value;
  namespace?: string | undefined;
}

/**
 * Follows the facade `Route`. Each call of it starts a group of its own, which its chain fills in.
 */
export function watchRoutes(application: Application): Watcher {
  const contexts = new WeakMap<Router, Context>();
  const included = new Set<string>();

  const REGISTRAR: RouterKind = {
    methodsOf(group) {
      const set = (change: Context): Router => {
        contexts.set(group, { ...contexts.get(group), ...change });
        return group;
      };
      const adding =
        (methods: string[]): Callable =>
        ([path, action], at) => {
          const options =
            action instanceof Fields && !(action instanceof ClassValue) ? action : undefined;
          const handler = actionOf(options?.get('uses') ?? action, contexts.get(group) ?? {}, at);
          group.route(methods, path, [options?.get('middleware') ?? [], handler], at);
          return group;
        };
      const resource =
        (isApi: boolean): Callable =>
        ([name, controller, options], at) =>
          addResource(
            group,
            { name: spellingOf(name) ?? UNKNOWN_PART, isApi, options, at },
            (action) => actionOf([controller, action], contexts.get(group) ?? {}, at),
          );
      const resources =
        (isApi: boolean): Callable =>
        ([table], at) =>
          void [...(table instanceof Fields ? table : [])].map((row) => resource(isApi)(row, at));
      return {
        ...byMethod(METHODS, inLowerCase, (method) => adding([method])),
        any: adding(['ALL']),
        match: ([methods, ...rest], at) => adding(methodsIn(methods) ?? ['ALL'])(rest, at),
        ...Object.fromEntries(
          ['view', 'inertia', 'livewire'].map((name) => [name, adding(['GET'])]),
        ),
        redirect: ([path], at) => adding(['ALL'])([path, 'redirect'], at),
        permanentRedirect: ([path], at) => adding(['ALL'])([path, 'redirect'], at),
        fallback: ([action], at) => adding(['GET'])(['{fallbackPlaceholder}', action], at),
        resource: resource(false),
        apiResource: resource(true),
        resources: resources(false),
        apiResources: resources(true),
        prefix: ([prefix]) => Object.assign(group, { prefix }),
        middleware: (middleware) => group.use(middleware),
        can: ([ability]) => group.use([`can:${spellingOf(ability)}`]),
        controller: ([controller]) => set({ controller }),
        namespace: ([namespace]) => set({ namespace: spellingOf(namespace) }),
        group(args, at) {
          const attributes = args.slice(0, -1);
          group.prefix ??= option(attributes, 'prefix');
          group.use([option(attributes, 'middleware')]);
          const namespace = [
            contexts.get(group)?.namespace,
            spellingOf(option(attributes, 'namespace')),
          ]
            .filter(Boolean)
            .join('\\');
          set({
            namespace,
            controller: option(attributes, 'controller') ?? contexts.get(group)?.controller,
          });
          return within(group, args.at(-1), at);
        },
      };
    },
    otherwise: (group, name) =>
      /^[a-z]/.test(name) && name !== 'default' ? () => group : undefined,
  };

  const top = new Router(application, REGISTRAR, 'application');
  let current = top;
  const start = (prefix?: Value, middleware: Value[] = []): Router => {
    const group = current.group(prefix, middleware);
    contexts.set(group, contexts.get(current) ?? {});
    return group;
  };
  const include = (file: Value): Value => {
    const path = repositoryPath(spellingOf(file) ?? '');
    const found = path === undefined ? undefined : joinPath('', path);
    if (found === undefined || application.evaluation.callers.length > 20) return undefined;
    included.add(found);
    application.evaluation.callers.push({ path: found, line: 1 });
    try {
      return runAgain(found, application.evaluation);
    } finally {
      application.evaluation.callers.pop();
    }
  };
  const within = (group: Router, routes: Value, at: Place): Router => {
    const outer = current;
    current = group;
    try {
      for (const item of itemsOf(routes)) {
        if (isClosure(item)) application.call(item, [facade], at);
        else include(item);
      }
    } finally {
      current = outer;
    }
    return group;
  };
  const actionOf = (action: Value, { controller, namespace }: Context, at: Place): Value => {
    const [written, method] = Array.isArray(action)
      ? action
      : typeof action === 'string'
        ? action.split('@')
        : [action];
    const isOfGroup =
      method === undefined && typeof written === 'string' && controller !== undefined;
    const [owner, name] = isOfGroup
      ? [controller, written]
      : [written, spellingOf(method) ?? '__invoke'];
    const type =
      typeof owner === 'string'
        ? boundValue(
            application.declared([namespace, owner].filter(Boolean).join('\\'), at.path) ??
              application.declared(owner.replace(/.*\\/, ''), at.path),
          )
        : owner;
    if (type instanceof ClassValue) return type.member(name)?.value() ?? type;
    return method === undefined
      ? action
      : `${typeof owner === 'string' ? owner : lastName(owner)}.${name}`;
  };
  const facade = new Unknown({ path: '', line: 1 }, 'Route');
  const rootOf = ({ path }: Place): string =>
    /^(.*?)(^|\/)(app|bootstrap|routes|src)\//.exec(path)?.[1] ?? '';

  const withRouting: Callable = (args, at) => {
    within(start('', ['web']), argument(args, 1, 'web'), at);
    within(start(argument(args, 7, 'apiPrefix') ?? 'api', ['api']), argument(args, 2, 'api'), at);
    for (const path of spellingsOf(option(args, 'health')))
      start().route(['GET'], path, ['health check'], at);
    within(start(), [argument(args, 0, 'using'), option(args, 'then')], at);
    return new Unknown(at, 'Application.withRouting()');
  };
  const methodNames = [
    ...Object.keys(REGISTRAR.methodsOf(top)),
    'name',
    'as',
    'domain',
    'where',
    'withoutMiddleware',
    'scopeBindings',
  ];
  return {
    functions: [
      ...methodNames.map((name): [RegExp, Callable] => [
        new RegExp(`^(Route|Router\\(\\))\\.${name}$`),
        (args, at) => application.call(start().get(name), args, at),
      ]),
      [/^Application\..*withRouting$/, withRouting],
      [/^include$|\.loadRoutesFrom$/, ([file]) => include(file)],
      [/^base_path$/, ([path], at) => absolutePath(joinPath(rootOf(at), spellingOf(path) ?? ''))],
    ],
    // A file that no provider is seen to load is taken to be loaded as usual.
    finish() {
      const files = [...application.program.wired].filter((path) => ROUTE_FILE.test(path));
      const isUsual = (path: string): boolean => /routes\/(web|api|console)\.php$/.test(path);
      for (const path of [...files.filter(isUsual), ...files.filter((file) => !isUsual(file))]) {
        const prefix = path.endsWith('/api.php') ? 'api' : isUsual(path) ? '' : UNKNOWN_PART;
        if (!included.has(path)) within(start(prefix), absolutePath(path), { path, line: 1 });
      }
    },
  };
}
