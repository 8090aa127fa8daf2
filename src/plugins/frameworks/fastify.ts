import type { Call } from '../languages/calls.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, ParsedFile, RouteFact } from './framework.ts';
import { methodsIn, splitCallee } from './shared/http.ts';
import type { RouterSigns } from './shared/router-calls.ts';
import { isOnRouter, pathArgument, ROUTER_CALL, routeOfMethodCall } from './shared/router-calls.ts';

const SIGNS: RouterSigns = { imports: /['"]fastify(-plugin)?['"]/, maker: /^[Ff]astify$/ };

export const fastify: FrameworkCode = {
  language: javascript,
  routes: { hint: ROUTER_CALL, declaredBy },
};

function declaredBy(call: Call, file: ParsedFile): RouteFact[] {
  if (!isOnRouter(call, file, SIGNS)) return [];
  const route = call.named.url?.string;
  if (splitCallee(call).verb !== 'route' || !route)
    return routeOfMethodCall(call, pathArgument(call));
  // fastify.route({ method, url, handler })
  return (methodsIn(call.named.method) ?? ['ALL']).map((method) => ({
    method,
    route,
    line: call.line,
  }));
}
