import type { Call } from '../languages/calls.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, ParsedFile, RouteFact } from './framework.ts';
import { makerOf } from './shared/http.ts';
import type { RouterSigns } from './shared/router-calls.ts';
import {
  isOnRouter,
  pathArgument,
  ROUTER_CALL,
  routeOfMethodCall,
  routerOf,
} from './shared/router-calls.ts';

const SIGNS: RouterSigns = { imports: /['"](hono(\/\w+)?|@hono\/[\w-]+)['"]/, maker: /^\w*Hono$/ };

export const hono: FrameworkCode = {
  language: javascript,
  routes: { hint: ROUTER_CALL, declaredBy },
};

function declaredBy(call: Call, file: ParsedFile): RouteFact[] {
  if (!isOnRouter(call, file, SIGNS)) return [];
  // const app = new Hono().basePath('/api')
  const maker = makerOf(routerOf(call), file);
  const prefix = maker?.callee.endsWith('.basePath') ? maker.args[0]?.string : undefined;
  return routeOfMethodCall(call, pathArgument(call), prefix);
}
