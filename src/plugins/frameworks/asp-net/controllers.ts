import type { ClassValue, Member } from '../../constants/classes.ts';
import type { Unknown, Value } from '../../constants/value.ts';
import type { Application } from '../shared/application.ts';
import type { RouteFact } from '../shared/found.ts';
import { joinRoute, METHODS } from '../shared/http.ts';
import { capitalized } from '../shared/router.ts';
import {
  ancestryOf,
  argument,
  argumentsOfNamed,
  codeOf,
  lastName,
  named,
  spellingOf,
} from '../shared/values.ts';

const VERBS = METHODS.map((method) => `Http${capitalized(method)}`);
const DEFAULT_PATTERN = '{controller=Home}/{action=Index}/{id?}';

export function controllerRoutes(application: Application): RouteFact[] {
  const patterns = application
    .callsOf(/\.Map(Default|Area)?(Controller)?Route\(\)$/)
    .map(({ origin, args }) =>
      origin.includes('MapDefault')
        ? DEFAULT_PATTERN
        : (spellingOf(argument(args, origin.includes('MapArea') ? 2 : 1, 'pattern', 'template')) ??
          ''),
    );
  return application.classes.filter(isController).flatMap((type) =>
    type
      .allMembers()
      .filter(isAction)
      .flatMap((member) => routesOf(type, member, patterns)),
  );
}

function isController(type: ClassValue): boolean {
  const isMarked =
    named(
      type.lineage().flatMap((each) => each.decorators()),
      'ApiController',
    ).length > 0;
  const descends = ancestryOf(type).some((name) => /^(Api)?Controller(Base)?$/.test(name));
  return (
    !type.code.isAbstract &&
    (isMarked || descends) &&
    named(type.decorators(), 'NonController').length === 0
  );
}

function isAction(member: Member): boolean {
  if (
    !member.isMethod ||
    member.name === 'constructor' ||
    named(member.decorators(), 'NonAction').length > 0
  )
    return false;
  return !member.isPrivate || named(member.decorators(), 'Route', ...VERBS).length > 0;
}

const templateOf = ({ args }: Unknown): string | undefined =>
  spellingOf(argument(args, 0, 'template'));

function routesOf(type: ClassValue, member: Member, patterns: readonly string[]): RouteFact[] {
  const ofClass = type.lineage().flatMap((each) => each.decorators());
  const attributes = member.decorators();
  const text = (all: Value[], name: string): string | undefined =>
    spellingOf(argumentsOfNamed(all, name)?.[0]);
  const tokens: Record<string, string | undefined> = {
    controller: type.source.name.replace(/Controller$/, ''),
    action: text(attributes, 'ActionName') ?? member.name.replace(/Async$/, ''),
    area: text(ofClass, 'Area'),
  };
  const prefixes = type
    .lineage()
    .map((each) => named(each.decorators(), 'Route', 'RoutePrefix').map(templateOf))
    .find(({ length }) => length > 0);
  const verbs = named(attributes, ...VERBS);
  const methodOf = (verb: Unknown): string => lastName(verb).slice('Http'.length).toUpperCase();
  // A verb without a template limits the routes that `Route` gives.
  const bare = verbs.filter((verb) => templateOf(verb) === undefined);
  const routed = named(attributes, 'Route');
  const limits = bare.length > 0 ? bare.map(methodOf) : ['ALL'];
  const own = [
    ...verbs
      .filter((verb) => !bare.includes(verb) || routed.length === 0)
      .map((verb) => ({ method: methodOf(verb), call: verb })),
    ...routed.flatMap((call) => limits.map((method) => ({ method, call }))),
  ];
  const handler = codeOf(member.value());
  const isOpen = named([...ofClass, ...attributes], 'AllowAnonymous').length > 0;
  const guards = named(
    [...ofClass, ...attributes],
    ...(isOpen ? [] : ['Authorize']),
    'ValidateAntiForgeryToken',
    'ServiceFilter',
    'TypeFilter',
  );
  const middleware = guards.map((guard) => ({ name: lastName(guard) }));

  return (own.length > 0 ? own : [{ method: 'ALL', call: undefined }]).flatMap(
    ({ method, call }) => {
      const template = call && templateOf(call);
      const isAbsolute = /^~?\//.test(template ?? '');
      const templates =
        prefixes || template !== undefined
          ? (isAbsolute || !prefixes ? [''] : prefixes).map((prefix) =>
              joinRoute(prefix, template?.replace(/^~/, '')),
            )
          : withHome(conventional(patterns, tokens.area !== undefined), tokens);
      return templates.map((each) => ({
        method,
        route: joinRoute(
          each.replace(
            /\[(\w+)\]|\{(controller|action|area)\b[^}]*\}/gi,
            (whole, one?: string, other?: string) =>
              tokens[(one ?? other ?? '').toLowerCase()] ?? whole,
          ),
        ),
        ...(call?.at ?? { path: member.owner.source.path, line: member.line }),
        handler,
        middleware,
      }));
    },
  );
}

function conventional(patterns: readonly string[], hasArea: boolean): string {
  const general = patterns.filter(
    (pattern) => pattern.includes('{controller') && pattern.includes('{action'),
  );
  return (
    general.find((pattern) => pattern.includes('{area') === hasArea) ??
    general[0] ??
    DEFAULT_PATTERN
  );
}

/** The action that a pattern gives as its default also answers at the root. */
function withHome(
  pattern: string,
  { controller, action }: Record<string, string | undefined>,
): string[] {
  return pattern.startsWith(`{controller=${controller}}/{action=${action}}`)
    ? ['/', pattern]
    : [pattern];
}
