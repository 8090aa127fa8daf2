import { ClassValue, type Member } from '../constants/classes.ts';
import {
  choiceOf,
  Fields,
  fieldAt,
  itemsOf,
  optionsOf,
  textsOf,
  Unknown,
  type Value,
} from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import { nearestTo } from '../languages/resolver.ts';
import type { FrameworkCode, Watcher } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { JobFact, RouteFact } from './shared/found.ts';
import { isMethod, joinRoute } from './shared/http.ts';
import { jobOf } from './shared/jobs.ts';
import { isOptions } from './shared/script-routers.ts';
import {
  argumentsOfNamed,
  codeOf,
  lastName,
  methodsIn,
  middlewareOf,
  named,
  option,
  spellingOf,
  spellingsOf,
} from './shared/values.ts';

const GUARDS = ['UseGuards', 'UseInterceptors', 'UsePipes'];

export const nest: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: /@Controller\(|NestFactory/,
    hint: /RouterModule|setGlobalPrefix|enableVersioning|useGlobalGuards|APP_GUARD|applyDecorators|registerAs|@(Cron|Interval|Processor|InjectQueue|\w+Pattern|Command|Get|Post)\(/,
    watch,
  },
  starts: {
    hint: /NestFactory/,
    calls: [{ kind: 'server', callee: 'NestFactory.create', anywhere: true }],
  },
};

function watch(application: Application): Watcher {
  return {
    functions: [[/^@nestjs\/common\.applyDecorators$/, (decorators) => decorators]],
    found: () => ({
      routes: application.classes.flatMap((type) => routesOf(type, application)),
      jobs: application.classes.flatMap(jobsOf),
    }),
  };
}

const decoratorsOf = (holder: ClassValue | Member): Value[] => holder.decorators().flat(2);

function routesOf(type: ClassValue, application: Application): RouteFact[] {
  const args = argumentsOfNamed(decoratorsOf(type), 'Controller');
  if (!args) return [];
  /** A repository may hold several applications. */
  const setUp = (method: string): Unknown | undefined => {
    const calls = application.callsOf(new RegExp(`\\.${method}\\(\\)$`));
    const nearest = nearestTo(type.source.path, [...new Set(calls.map(({ at }) => at.path))]);
    return calls.find(({ at }) => at.path === nearest) ?? calls[0];
  };
  const [prefixing, versioning] = [setUp('setGlobalPrefix'), setUp('enableVersioning')];
  const paths = orBlank(spellingsOf(isOptions(args[0]) ? args[0].get('path') : args[0]));
  const modulePath = modulePathOf(type, application);
  const globalGuards = [...providedGuards(application), ...(setUp('useGlobalGuards')?.args ?? [])];

  return type.allMembers().flatMap((member) => {
    const decorators = decoratorsOf(member);
    const verbs = named(
      decorators,
      ...['Get', 'Post', 'Put', 'Patch', 'Delete', 'Head', 'Options', 'All', 'Sse'],
    );
    const guards = named([...decoratorsOf(type), ...decorators], ...GUARDS).flatMap(
      (guard) => guard.args,
    );
    const version = argumentsOfNamed(decorators, 'Version')?.[0] ?? option(args, 'version');
    return verbs.flatMap((verb) => {
      const method = isMethod(lastName(verb)) ? lastName(verb).toUpperCase() : 'GET';
      const inner = paths.flatMap((path) =>
        orBlank(spellingsOf(verb.args[0])).map((own) => joinRoute(modulePath, path, own)),
      );
      return inner.flatMap((route) =>
        versionsOf(version, versioning).map((segment) => ({
          method,
          route: joinRoute(
            '/',
            isExcluded(method, route, prefixing)
              ? ''
              : spellingOf(configured(prefixing?.args[0], application)),
            segment,
            route,
          ),
          ...verb.at,
          handler: codeOf(member.value()),
          middleware: middlewareOf([...globalGuards, ...guards]),
        })),
      );
    });
  });
}

/** `config.get('app.prefix')` has the default that `registerAs('app', …)` gives it, or its own. */
function configured(value: Value, application: Application): Value {
  const [call] = named(optionsOf(value), 'get', 'getOrThrow');
  const [group, ...keys] = spellingOf(call?.args[0])?.split('.') ?? [];
  if (!call) return value;
  const registered = application.callsOf(/\.registerAs\(\)$/).find(({ args }) => args[0] === group);
  const fallback = registered
    ? fieldAt(application.call(registered.args[1], [], registered.at), ...keys)
    : call.args[1];
  return choiceOf([value, ...textsOf(fallback)]);
}

function providedGuards({ classes }: Application): Value[] {
  return classes
    .flatMap((type) =>
      itemsOf(option(argumentsOfNamed(decoratorsOf(type), 'Module') ?? [], 'providers')),
    )
    .filter((provider) => isOptions(provider) && lastName(provider.get('provide')) === 'APP_GUARD')
    .map((provider) => option([provider], 'useClass', 'useExisting'));
}

function orBlank(texts: string[]): string[] {
  return texts.length > 0 ? texts : [''];
}

/** Only versioning by URI shows in the route, and that is the default. */
function versionsOf(own: Value, versioning: Unknown | undefined): string[] {
  const options = versioning?.args ?? [];
  const type = option(options, 'type');
  if (!versioning || (type !== undefined && lastName(type) !== 'URI')) return [''];
  const prefix = option(options, 'prefix') ?? 'v';
  return orBlank(
    itemsOf(own ?? option(options, 'defaultVersion')).map((version) =>
      lastName(version) === 'VERSION_NEUTRAL'
        ? ''
        : `${spellingOf(prefix) ?? ''}${spellingOf(version)}`,
    ),
  );
}

function isExcluded(method: string, route: string, prefixing: Unknown | undefined): boolean {
  return itemsOf(option(prefixing?.args ?? [], 'exclude')).some((item) => {
    const [start = '', wildcard] = (
      spellingOf(item instanceof Fields ? item.get('path') : item) ?? ''
    ).split(/[(*{](?!\?)/);
    const methods = methodsIn(item instanceof Fields ? item.get('method') : undefined) ?? ['ALL'];
    const fits =
      wildcard === undefined ? joinRoute(start) === route : route.startsWith(joinRoute(start));
    return fits && (methods.includes('ALL') || methods.includes(method));
  });
}

/** What `RouterModule.register` puts before the controllers of a module. */
function modulePathOf(controller: ClassValue, application: Application): string | undefined {
  const holds = (module: Value): boolean =>
    module instanceof ClassValue &&
    itemsOf(option(argumentsOfNamed(decoratorsOf(module), 'Module') ?? [], 'controllers')).includes(
      controller,
    );
  const search = (routes: Value, above: string): string[] =>
    itemsOf(routes).flatMap((route) => {
      if (route instanceof ClassValue) return holds(route) ? [above] : [];
      const path = joinRoute(above, spellingOf(fieldAt(route, 'path')));
      if (!(route instanceof Fields)) return [];
      return [
        ...(holds(route.get('module')) ? [path] : []),
        ...search(route.get('children'), path),
      ];
    });
  return application
    .callsOf(/RouterModule\.(register|forRoutes)\(\)$/)
    .flatMap(({ args }) => search(args[0], ''))[0];
}

function jobsOf(type: ClassValue): JobFact[] {
  const ofClass = decoratorsOf(type);
  const nameIn = (args: Value[]): Value => (isOptions(args[0]) ? args[0].get('name') : args[0]);
  return [
    ...named(ofClass, 'Processor').map(({ at, args }) => jobOf('consumer', at, nameIn(args), type)),
    ...named(ofClass, 'Command').map(({ at, args }) => jobOf('command', at, nameIn(args), type)),
    ...type.members.flatMap((member) => {
      const decorators = decoratorsOf(member);
      return [
        ...named(decorators, 'Cron', 'Interval').map(({ at, args }) => {
          const when = args.findLast((arg) => !isOptions(arg));
          const written = when instanceof Unknown ? (when.args[0] ?? lastName(when)) : when;
          return jobOf('scheduled', at, undefined, member.value(), written);
        }),
        ...named(decorators, 'EventPattern', 'MessagePattern').map(({ at, args }) =>
          jobOf('consumer', at, isOptions(args[0]) ? args[0].get('cmd') : args[0], member.value()),
        ),
        ...named(decorators, 'InjectQueue').map(({ at, args }) => jobOf('producer', at, args[0])),
      ];
    }),
  ];
}
