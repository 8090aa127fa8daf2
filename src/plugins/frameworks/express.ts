import type { Call } from '../languages/calls.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, ParsedFile } from './framework.ts';
import type { RouterSigns } from './shared/router-calls.ts';
import {
  isOnRouter,
  pathArgument,
  ROUTER_CALL,
  routeOfMethodCall,
  routerOf,
} from './shared/router-calls.ts';

const SIGNS: RouterSigns = { imports: /['"]express['"]/, maker: /^(express|(express\.)?Router)$/ };

export const express: FrameworkCode = {
  language: javascript,
  routes: {
    hint: ROUTER_CALL,
    declaredBy: (call, file) =>
      isOnRouter(call, file, SIGNS) ? routeOfMethodCall(call, pathOf(call, file)) : [],
  },
};

/** In `router.route('/path').get(a).post(b)` the path stands once, at the start. */
function pathOf(call: Call, { calls }: ParsedFile): string | undefined {
  if (!call.callee.includes('.route()')) return pathArgument(call);
  const start = calls.findLast(
    ({ callee, line }) => callee === `${routerOf(call)}.route` && line <= call.line,
  );
  return start ? start.args[0]?.string : pathArgument(call);
}
