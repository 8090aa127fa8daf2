import type { Call, Calls } from '../languages/calls.ts';

export interface RouteFact {
  /** `ALL` where the handler decides. */
  method: string;
  /** With the prefix that its own file gives it, but not one from where it is mounted. */
  route: string;
  line: number;
}

const METHOD = /^(get|post|put|patch|delete|head|options|all)$/i;
const SERVER_IMPORT = /['"](express|fastify|fastify-plugin|hono(\/\w+)?|@hono\/[\w-]+|@?koa[/-]router)['"]/;
const ROUTER_MAKER = /^(express|(express\.)?Router|[Ff]astify|\w*Hono|require\(\))(\(\)(\.\w+)?)*$/;
const USUAL_ROUTER = /^(this\.)?(app|router|fastify|server|routes|\w+Router)$/;

export const MAY_HOLD_ROUTES =
  /\.(get|post|put|patch|delete|all|route)\b(<.*>)?\(\s*['"`{]|@\w+\.(get|post|put|patch|delete|route|api_route|websocket)\(|@Controller\(|urlpatterns|add_url_rule/;

function joined(...parts: (string | undefined)[]): string {
  return `/${parts.filter(Boolean).join('/')}`.replace(/\/{2,}/g, '/');
}

function methodsIn(text: string | undefined, otherwise: string): string[] {
  return (text?.match(/\w+/g)?.filter((word) => METHOD.test(word)) ?? [otherwise]).map((word) => word.toUpperCase());
}

function split({ callee }: Call): [receiver: string, verb: string] {
  const dot = callee.lastIndexOf('.');
  return [callee.slice(0, Math.max(0, dot)), callee.slice(dot + 1)];
}

/** Express, Fastify, Hono and NestJS. A client's `get('/x')` looks the same, so the receiver has to be a router. */
export function scriptRoutes(text: string, { calls, assignments }: Calls): RouteFact[] {
  const importsServer = SERVER_IMPORT.test(text);
  const makerOf = (name: string): Call | undefined => assignments.find(({ targets }) => targets.includes(name))?.call;
  const controllers = calls.filter(({ callee, isDecorator }) => isDecorator && callee === 'Controller');
  return calls.flatMap((call): RouteFact[] => {
    const { line, args, named, isDecorator } = call;
    const [receiver, verb] = split(call);
    if (isDecorator) {
      const controller = controllers.findLast((item) => item.line <= line);
      const prefix = controller?.args[0]?.string ?? controller?.named.path?.string;
      return controller && METHOD.test(verb)
        ? [{ method: verb.toUpperCase(), route: joined(prefix, args[0]?.string), line }]
        : [];
    }
    const root = receiver.replace(/(\.\w+)?\(\).*/, '');
    const maker = makerOf(root);
    const isMade =
      importsServer && (ROUTER_MAKER.test(maker?.callee ?? '') || (receiver.includes('(') && ROUTER_MAKER.test(root)));
    if (!isMade && !(USUAL_ROUTER.test(root) && (importsServer || args.at(-1)?.isFunction || named.handler))) return [];
    const url = named.url?.string;
    if (verb === 'route' && url)
      return methodsIn(named.method?.text, 'all').map((method) => ({ method, route: url, line }));
    if (!METHOD.test(verb)) return [];
    const chained =
      receiver.includes('.route()') &&
      calls.filter((item) => item.callee === `${root}.route` && item.line <= line).at(-1);
    const route = (chained ? chained.args[0] : args.length > 1 ? args[0] : undefined)?.string;
    const prefix = maker?.callee.endsWith('.basePath') ? maker.args[0]?.string : undefined;
    return route && /^[/*]/.test(route) ? [{ method: verb.toUpperCase(), route: joined(prefix, route), line }] : [];
  });
}

/** FastAPI, Flask and Django. */
export function pythonRoutes(text: string, { calls, assignments }: Calls): RouteFact[] {
  return calls.flatMap((call): RouteFact[] => {
    const { line, args, named, isDecorator } = call;
    const [receiver, verb] = split(call);
    const route = (args[0] ?? named.path)?.string;
    if (route === undefined) return [];
    if (/^(re_)?path$/.test(call.callee) && text.includes('urlpatterns')) {
      return args[1]?.text.startsWith('include(')
        ? []
        : [{ method: 'ALL', route: joined(route.replace(/^\^|\$$/g, '')), line }];
    }
    const isGeneral = verb === 'add_url_rule' || (isDecorator && /^(api_)?route$/.test(verb));
    if (
      !receiver ||
      !/^(\/|$)/.test(route) ||
      !(isGeneral || (isDecorator && (METHOD.test(verb) || verb === 'websocket')))
    )
      return [];
    const options = assignments.find(({ targets }) => targets.includes(receiver))?.call?.named;
    const full = joined((options?.prefix ?? options?.url_prefix)?.string, route);
    return methodsIn(named.methods?.text, isGeneral ? 'get' : verb).map((method) => ({ method, route: full, line }));
  });
}

/** Next.js routes are named by their files. `path` starts at the package. */
export function nextRoutes(path: string, exported: readonly { name: string; line: number }[]): RouteFact[] {
  const [, folders, kind] = /^(?:src\/)?app\/(.*\/)?(route|page)\.[jt]sx?$/.exec(path) ?? [];
  const page = /^(?:src\/)?pages\/(.*?)(?:\/?index)?\.[jt]sx?$/.exec(path)?.[1];
  const route = joined(...(folders ?? page ?? '').split('/').filter((part) => !/^\(.*\)$|^@/.test(part)));
  if ((kind === undefined && page === undefined) || route.includes('/_')) return [];
  return exported
    .filter(({ name }) => (kind === 'route' ? METHOD.test(name) && name === name.toUpperCase() : name === 'default'))
    .map(({ name, line }) => ({
      method: kind === 'route' ? name : page?.startsWith('api') ? 'ALL' : 'GET',
      route,
      line,
    }));
}
