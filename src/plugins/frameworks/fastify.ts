import { childOf, folderOf, nameOf, pathWithin } from '../../base/paths.ts';
import { defaultIn } from '../constants/modules.ts';
import type { Place, Value } from '../constants/value.ts';
import { Fields, fieldAt, repositoryPath, Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import { Router, type RouterKind } from './shared/router.ts';
import { importOf, isOptions, MAY_SET_UP, ROUTER_CALL, verbsOf } from './shared/script-routers.ts';
import { methodsIn, spellingOf } from './shared/values.ts';

const HOOKS = ['onRequest', 'preParsing', 'preValidation', 'preHandler'];
const AUTOLOAD = /^(@fastify\/|fastify-)autoload\b/;
const PLUGIN_FILE = /^(?!.*\.(d|test|spec)\.)[^.].*\.[cm]?[jt]s$/;
/** The key of a plugin that shares the context which registers it. */
const SHARED = '(shared)';

const INSTANCE: RouterKind = {
  methodsOf(instance) {
    const add = (
      methods: string[],
      path: Value,
      options: Value,
      handler: Value,
      at: Place,
    ): Router => {
      const field = (key: string): Value =>
        isOptions(options) && options.has(key) ? options.get(key) : undefined;
      instance.route(
        methods,
        path,
        [...HOOKS.map((hook) => field(hook) ?? []), handler ?? field('handler')],
        at,
      );
      return instance;
    };
    return {
      ...verbsOf(
        (method) =>
          ([path, second, third], at) =>
            add([method], path, second, isOptions(second) ? third : (third ?? second), at),
      ),
      route: ([options], at) =>
        add(
          methodsIn(fieldAt(options, 'method')) ?? ['ALL'],
          fieldAt(options, 'url') ?? fieldAt(options, 'path'),
          options,
          undefined,
          at,
        ),
      register: ([plugin, options], at) => register(instance, plugin, options, at),
      addHook: ([name, hook]) => instance.use(HOOKS.includes(String(name)) ? [hook] : []),
      ...Object.fromEntries(
        ['withTypeProvider', 'after', 'decorate', 'setErrorHandler'].map((name) => [
          name,
          () => instance,
        ]),
      ),
    };
  },
};

export const fastify: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: new RegExp(
      `${importOf(String.raw`fastify|fastify-plugin|(@fastify/|fastify-)(autoload|type-provider[\w-]+)`).source}|\\bfastify\\.(get|post|route)\\b`,
    ),
    hint: new RegExp(`${ROUTER_CALL.source}|\\.(route|register)\\(`),
    followsImporters: true,
    calls: MAY_SET_UP,
    watch,
  },
};

function watch(application: Application): Watcher {
  return {
    functions: [
      [/^fastify(\.[fF]astify)?$/, () => new Router(application, INSTANCE, 'application')],
      [/^fastify-plugin(\.fastifyPlugin)?$/, ([plugin]) => new Fields([[SHARED, plugin]])],
    ],
    types: [[/^fastify\.FastifyInstance$/, () => new Router(application, INSTANCE, 'part')]],
    // fastify-cli hands the instance to a function that nothing of the repository calls.
    finish() {
      const instance = new Router(application, INSTANCE, 'part');
      for (const { origin, args, at } of application.callsOf(
        /^\(parameter\)\.(register|route)\(\)$/,
      )) {
        if (origin.endsWith('register()')) register(instance, args[0], args[1], at);
        else if (isOptions(args[0]) && args[0].has('url'))
          application.call(instance.get('route'), args, at);
      }
    },
  };
}

function register(instance: Router, written: Value, options: Value, at: Place): Router {
  const { application } = instance;
  const plugin = defaultIn(written);
  if (plugin instanceof Unknown) {
    if (AUTOLOAD.test(plugin.origin)) autoload(instance, options, at);
  } else if (plugin instanceof Fields && plugin.has(SHARED))
    application.call(plugin.get(SHARED), [instance, options], at);
  else
    application.call(
      plugin,
      [instance.group(isOptions(options) ? options.get('prefix') : undefined), options],
      at,
    );
  return instance;
}

/**
 * Each file of a folder is a plugin below the folder's name, unless an index speaks for them all.
 */
function autoload(instance: Router, options: Value, at: Place): void {
  const { application } = instance;
  const root = repositoryPath(spellingOf(fieldAt(options, 'dir')) ?? '');
  if (root === undefined) return;
  if (instance.role === 'part') instance.role = 'either';
  const files = application.program.files.tree
    .filesIn(root)
    .filter((path) => PLUGIN_FILE.test(nameOf(path)));
  const indexOf = (folder: string): string | undefined =>
    files.find((path) => path.startsWith(childOf(folder, 'index.')));
  const passed = fieldAt(options, 'options');
  const top = instance.group(isOptions(passed) ? passed.get('prefix') : undefined);
  const isHooks = (path: string): boolean => /^[_.]?auto_?hooks\./i.test(nameOf(path));
  for (const path of files.filter(
    (file) => !isHooks(file) && (indexOf(folderOf(file)) ?? file) === file,
  )) {
    const exported = application.exportsOf(path);
    const own = (key: string): Value =>
      exported instanceof Fields ? exported.get(key) : undefined;
    const folders =
      fieldAt(options, 'dirNameRoutePrefix') === false ? '' : folderOf(pathWithin(root, path));
    const prefix =
      fieldAt(options, 'routeParams') === true ? folders.replace(/(^|\/)_/g, '$1:') : folders;
    const context = own('prefixOverride')
      ? top.group(own('prefixOverride'))
      : top.group(own('autoPrefix') ?? prefix);
    for (const hooks of files.filter(
      (file) => isHooks(file) && path.startsWith(`${folderOf(file)}/`),
    ))
      application.call(defaultIn(application.exportsOf(hooks)), [context], at);
    register(context, exported, undefined, at);
  }
}
