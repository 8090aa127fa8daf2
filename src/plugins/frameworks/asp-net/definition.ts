import { stemOf } from '../../../base/paths.ts';
import type { Callable } from '../../constants/value.ts';
import { csharp } from '../../languages/csharp/definition.ts';
import type { FrameworkCode, Watcher } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import type { Found } from '../shared/found.ts';
import { joinRoute, METHODS } from '../shared/http.ts';
import { jobOf, jobOfClass } from '../shared/jobs.ts';
import { byMethod, capitalized, type Role, Router, type RouterKind } from '../shared/router.ts';
import { ancestryOf, argument, isCode, methodsIn, option } from '../shared/values.ts';
import { controllerRoutes } from './controllers.ts';

const CONVENTIONS =
  /^(With|Produces|Accepts|Allow|Disable|Exclude|Has|Cache|Require|Add|MapToApiVersion)/;

/** An application, a group or one endpoint of the minimal API. */
const ENDPOINTS: RouterKind = {
  methodsOf(router) {
    const adding =
      (methods: string[]): Callable =>
      (args, at) => {
        // A helper of the application's own may take the handler first.
        const [path, handler] = isCode(args[0])
          ? [args[1] ?? '', args[0]]
          : [argument(args, 0, 'pattern'), argument(args, 1, 'handler')];
        const endpoint = router.group('');
        endpoint.route(methods, path, [handler], at);
        return endpoint;
      };
    return {
      ...byMethod(
        METHODS,
        (method) => `Map${capitalized(method)}`,
        (method) => adding([method]),
      ),
      MapMethods: ([path, methods, handler], at) =>
        adding(methodsIn(methods) ?? ['ALL'])([path, handler], at),
      MapHealthChecks: ([path], at) => adding(['ALL'])([path, 'health checks'], at),
      MapHub: (args, at) => adding(['ALL'])([args[0], option(args, '<>')], at),
      MapGroup: ([prefix]) => router.group(prefix),
      NewVersionedApi: () => router.group(''),
      RequireAuthorization: () => router.use(['Authorize']),
      UseEndpoints: ([fill], at) => router.application.call(fill, [router], at),
    };
  },
  // The application's extension methods take the router as their first argument.
  otherwise(router, name) {
    const { application } = router;
    if (application.closures.some(({ code }) => code.name === name && code.isExtension))
      return (args, at) =>
        application
          .dispatch(name, [router, ...args], at)
          .find((result) => result instanceof Router) ?? router;
    return CONVENTIONS.test(name) ? () => router : undefined;
  },
};

export const aspNet: FrameworkCode = {
  language: csharp,
  wiring: {
    signs:
      /\b(WebApplication|IEndpointRouteBuilder|RouteGroupBuilder|IApplicationBuilder|BackgroundService|IHostedService|RecurringJob|BackgroundJob|IConsumer|IJob)\b|class \w+Controller\b/,
    hint: /\.Map(Get|Post|Put|Patch|Delete|Group)\(|\[Http(Get|Post|Put|Patch|Delete)\b/,
    calls: /\.Map\w+[(<]|\.UseEndpoints\(/,
    watch,
  },
  readFile: razorPage,
  startsByText: [
    { kind: 'server', pattern: /\b(WebApplication\.Create|(Web)?Host\.CreateDefault)\w*Builder\(/ },
  ],
};

function watch(application: Application): Watcher {
  const make = (role: Role) => (): Router => new Router(application, ENDPOINTS, role);
  const heirsOf = (base: RegExp) =>
    application.classes.filter(
      (type) => !type.code.isAbstract && ancestryOf(type).some((name) => base.test(name)),
    );
  return {
    functions: [[/^WebApplication\.Create(\w*Builder\(\)\.Build)?$/, make('application')]],
    types: [
      [/^(WebApplication|IApplicationBuilder)$/, make('application')],
      [/^IEndpointRouteBuilder$/, make('either')],
      [/^RouteGroupBuilder$/, make('part')],
    ],
    found: () => ({
      routes: controllerRoutes(application),
      jobs: [
        ...heirsOf(/^(BackgroundService|IHostedService)$/).map((type) =>
          jobOfClass('worker', type),
        ),
        ...heirsOf(/^IJob$/).map((type) => jobOfClass('scheduled', type)),
        ...heirsOf(/^IConsumer$/).map((type) => jobOfClass('consumer', type)),
        ...application.callsOf(/RecurringJob.*\.AddOrUpdate\(\)$/).map(({ at, args }) =>
          jobOf(
            'scheduled',
            at,
            typeof args[0] === 'string' ? args[0] : option(args, '<>'),
            undefined,
            args.slice(1).find((arg) => typeof arg === 'string'),
          ),
        ),
        ...application
          .callsOf(/BackgroundJob.*\.(Enqueue|Schedule)\(\)$/)
          .map(({ at, args }) => jobOf('producer', at, option(args, '<>'))),
      ],
    }),
  };
}

function razorPage(path: string, text: string): Partial<Found> {
  const directive = /^\s*@page\b[ \t]*(?:"([^"]*)")?/.exec(text);
  if (!directive) return {};
  const [, area, page = ''] = /(?:Areas\/([^/]+)\/)?Pages\/(.*)\.cshtml$/.exec(path) ?? [];
  const [, template = ''] = directive;
  const route = /^~?\//.test(template)
    ? joinRoute(template.replace('~', ''))
    : joinRoute(area, page.replace(/(^|\/)Index$/, ''), template);
  const handler = {
    name: page || stemOf(path),
    at: { path, line: 1, lastLine: text.split('\n').length },
  };
  return { routes: [{ method: 'ALL', route, path, line: 1, handler, middleware: [] }] };
}
