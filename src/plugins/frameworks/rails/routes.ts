import { isClosure } from '../../constants/closures.ts';
import { runAgain } from '../../constants/modules.ts';
import type { Callable, Place, Value } from '../../constants/value.ts';
import { copyFields, Fields, namedIn, positionalIn, Unknown } from '../../constants/value.ts';
import type { Watcher } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import { type RouteFact, UNKNOWN_PART } from '../shared/found.ts';
import { joinRoute } from '../shared/http.ts';
import { plural, singular } from '../shared/models.ts';
import { codeOf, methodsIn, spellingOf, spellingsOf } from '../shared/values.ts';
import { actionOf } from './controllers.ts';

/** What the blocks around a call have set. */
interface Scope {
  /** The application's folder, with a slash. */
  root: string;
  path: string;
  /** The path without the resources around it, for the members of a shallow one. */
  shallowPath: string;
  module: string;
  controller?: string | undefined;
  isShallow?: boolean;
  /** Those of `with_options` and `defaults`. */
  options: Fields;
  /** The paths of the resource whose block this is. */
  places?: Record<string, string> | undefined;
}

const ACTIONS = [
  { name: 'index', methods: ['GET'], place: 'collection' },
  { name: 'create', methods: ['POST'], place: 'collection' },
  { name: 'new', methods: ['GET'], place: 'new' },
  { name: 'edit', methods: ['GET'], place: 'edit' },
  { name: 'show', methods: ['GET'], place: 'member' },
  { name: 'update', methods: ['PATCH', 'PUT'], place: 'member' },
  { name: 'destroy', methods: ['DELETE'], place: 'member' },
];
const VERBS = ['get', 'post', 'put', 'patch', 'delete', 'options'];
const PLAIN_BLOCKS = [
  'constraints',
  'authenticate',
  'authenticated',
  'unauthenticated',
  'devise_scope',
  'as',
  'nested',
  'localized',
];

/** Follows the language of `config/routes.rb`. */
export function watchRoutes(
  application: Application,
): Required<Pick<Watcher, 'functions'>> & { routes: RouteFact[] } {
  const routes: RouteFact[] = [];
  const concerns = new Map<string, Value>();
  let scope: Scope | undefined;

  const within = (inner: Scope, args: Value[], at: Place): undefined => {
    const outer = scope;
    scope = inner;
    try {
      application.call(positionalIn(args).findLast(isClosure), [], at);
    } finally {
      scope = outer;
    }
  };
  const add = (now: Scope, methods: string[], path: string, target: Value, at: Place): void => {
    const text = typeof target === 'string' ? target : undefined;
    const [controller = '', action = ''] = text?.split('#') ?? [];
    const full = controller.startsWith('/')
      ? controller.slice(1)
      : joinRoute(now.module, controller).slice(1);
    const code = text?.includes('#')
      ? actionOf(application, now.root, full, action)
      : { handler: codeOf(target), middleware: [] };
    routes.push(
      ...methods.map((method) => ({
        method,
        route: joinRoute(path).replace(/\/\(\/?/g, '(/'),
        ...at,
        ...code,
      })),
    );
  };

  const match = (now: Scope, methods: string[] | undefined, args: Value[], at: Place): void => {
    const options = optionsIn(now, args);
    // As in `get 'about' => 'pages#about'`.
    const [pair] = namesIn(args).length === 0 ? (namedIn(args) ?? []) : [];
    const base = now.places?.[spellingOf(options.get('on')) ?? ''] ?? now.path;
    const inner = { ...now, module: joinRoute(now.module, spellingOf(options.get('module'))) };
    for (const name of pair ? [pair[0]] : namesIn(args)) {
      const words = name
        .replace(/\(.*\)/g, '')
        .replaceAll('-', '_')
        .split('/')
        .filter(Boolean);
      const to = pair?.[1] ?? options.get('to');
      const action =
        spellingOf(options.get('action')) ?? (typeof to === 'string' ? to : words.at(-1));
      const controller =
        spellingOf(options.get('controller')) ?? now.controller ?? words.slice(0, -1).join('/');
      const isWhole = to !== undefined && (typeof to !== 'string' || to.includes('#'));
      const path = joinRoute(base, spellingOf(options.get('path')) ?? name);
      add(
        inner,
        methods ?? methodsIn(options.get('via')) ?? ['ALL'],
        path,
        isWhole ? to : `${controller}#${action}`,
        at,
      );
    }
  };

  const resource = (now: Scope, isMany: boolean, name: string, args: Value[], at: Place): void => {
    const options = optionsIn(now, args);
    const text = (key: string): string | undefined => spellingOf(options.get(key));
    const isShallow = options.has('shallow')
      ? options.get('shallow') === true
      : now.isShallow === true;
    const [segment, key] = [text('path') ?? name, text('param') ?? 'id'];
    const collection = joinRoute(now.path, segment);
    const holder = isShallow && isMany ? joinRoute(now.shallowPath, segment) : collection;
    const member = isMany ? `${holder}/:${key}` : collection;
    const pathNames = options.get('path_names');
    const spelled = (action: string): string =>
      spellingOf(pathNames instanceof Fields ? pathNames.get(action) : undefined) ?? action;
    const places: Record<string, string> = {
      collection,
      member,
      new: `${collection}/${spelled('new')}`,
      edit: `${member}/${spelled('edit')}`,
    };
    const inner: Scope = {
      ...now,
      path: isMany ? `${holder}/:${singular(text('as') ?? name)}_${key}` : collection,
      module: joinRoute(now.module, text('module')),
      controller: text('controller') ?? (isMany ? name : plural(name)),
      isShallow,
      places,
    };
    within(inner, args, at);
    for (const concern of spellingsOf(options.get('concerns')))
      within(inner, [concerns.get(concern)], at);
    const isApi = /api_only\s*=\s*true/.test(
      application.textOf(`${now.root}config/application.rb`),
    );
    const isListed = (action: string): boolean => {
      if (spellingsOf(options.get('except')).includes(action)) return false;
      if (options.has('only')) return spellingsOf(options.get('only')).includes(action);
      return !isApi || (action !== 'new' && action !== 'edit');
    };
    for (const { name: action, methods, place } of ACTIONS)
      if (isListed(action) && (isMany || action !== 'index'))
        add(inner, methods, places[place] ?? '', `${inner.controller}#${action}`, at);
  };

  const nest = (
    now: Scope,
    path: string | undefined,
    module: string | undefined,
    args: Value[],
  ): Scope => {
    const options = optionsIn(now, args);
    const passed = [...options].filter(([key]) =>
      ['only', 'except', 'via', 'action', 'to', 'param'].includes(key),
    );
    return {
      ...now,
      path: joinRoute(now.path, path),
      shallowPath: joinRoute(now.shallowPath, spellingOf(options.get('shallow_path')) ?? path),
      module: joinRoute(now.module, module),
      controller: spellingOf(options.get('controller')) ?? now.controller,
      isShallow: options.get('shallow') === true || now.isShallow === true,
      places:
        now.places &&
        Object.fromEntries(
          Object.entries(now.places).map(([place, own]) => [place, joinRoute(own, path)]),
        ),
      options: new Fields(passed),
    };
  };

  const language: Record<string, (now: Scope, args: Value[], at: Place) => unknown> = {
    ...Object.fromEntries(
      VERBS.map((verb) => [
        verb,
        (now: Scope, args: Value[], at: Place) => match(now, [verb.toUpperCase()], args, at),
      ]),
    ),
    ...Object.fromEntries(PLAIN_BLOCKS.map((name) => [name, within])),
    ...Object.fromEntries(
      ['member', 'collection', 'new'].map((place) => [
        place,
        (now: Scope, args: Value[], at: Place) =>
          within({ ...now, path: now.places?.[place] ?? now.path }, args, at),
      ]),
    ),
    match: (now, args, at) => match(now, undefined, args, at),
    root: (now, args, at) =>
      match(
        now,
        ['GET'],
        [
          '/',
          Object.assign(copyFields(new Fields([['to', positionalIn(args)[0]]]), namedIn(args)), {
            isNamed: true,
          }),
        ],
        at,
      ),
    resources: (now, args, at) => namesIn(args).map((name) => resource(now, true, name, args, at)),
    resource: (now, args, at) => namesIn(args).map((name) => resource(now, false, name, args, at)),
    namespace(now, args, at) {
      const own = (key: string): string | undefined =>
        namedIn(args)?.has(key) ? spellingOf(namedIn(args)?.get(key)) : namesIn(args)[0];
      within(nest(now, own('path'), own('module'), args), args, at);
    },
    scope: (now, args, at) =>
      within(
        nest(
          now,
          spellingOf(namedIn(args)?.get('path')) ?? namesIn(args).join('/'),
          spellingOf(namedIn(args)?.get('module')),
          args,
        ),
        args,
        at,
      ),
    controller: (now, args, at) => within({ ...now, controller: namesIn(args)[0] }, args, at),
    shallow: (now, args, at) => within({ ...now, isShallow: true }, args, at),
    with_options: (now, args, at) => within({ ...now, options: optionsIn(now, args) }, args, at),
    defaults: (now, args, at) => within({ ...now, options: optionsIn(now, args) }, args, at),
    concern: (_, args) => concerns.set(namesIn(args)[0] ?? '', args.findLast(isClosure)),
    concerns: (now, args, at) => namesIn(args).map((name) => within(now, [concerns.get(name)], at)),
    draw: (now, args) =>
      runAgain(`${now.root}config/routes/${namesIn(args)[0]}.rb`, application.evaluation),
    mount(now, args, at) {
      const [engine] = positionalIn(args);
      const options = namedIn(args);
      const path = spellingOf(options?.get('at') ?? options?.rest?.args[0]);
      add(
        now,
        ['ALL'],
        joinRoute(now.path, path, UNKNOWN_PART),
        engine ?? 'mounted application',
        at,
      );
    },
    devise_for: (now, args, at) =>
      add(
        now,
        ['ALL'],
        joinRoute(
          now.path,
          spellingOf(namedIn(args)?.get('path')) ?? namesIn(args)[0],
          UNKNOWN_PART,
        ),
        'Devise',
        at,
      ),
  };

  const draw: Callable = (args, at) => {
    const root = at.path.replace(/config\/routes.*/, '');
    return within(
      scope ?? { root, path: '', shallowPath: '', module: '', options: new Fields() },
      args,
      at,
    );
  };
  return {
    routes,
    functions: [
      [/\.routes\(\)\.(draw|prepend|append)$/, draw],
      ...Object.entries(language).map(([name, work]): [RegExp, Callable] => [
        new RegExp(`^${name}$`),
        (args, at) => (scope ? void work(scope, args, at) : new Unknown(at, `${name}()`, args)),
      ]),
    ],
  };
}

function namesIn(args: Value[]): string[] {
  return spellingsOf(positionalIn(args).filter((arg) => !isClosure(arg)));
}

function optionsIn({ options }: Scope, args: Value[]): Fields {
  return copyFields(copyFields(new Fields(), options), namedIn(args));
}
