import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { RouterSigns } from './shared/router-calls.ts';
import { isOnRouter, pathArgument, ROUTER_CALL, routeOfMethodCall } from './shared/router-calls.ts';

const SIGNS: RouterSigns = { imports: /['"]@?koa[/-]router['"]/, maker: /^Router$/ };

export const koa: FrameworkCode = {
  language: javascript,
  routes: {
    hint: ROUTER_CALL,
    declaredBy: (call, file) =>
      isOnRouter(call, file, SIGNS) ? routeOfMethodCall(call, pathArgument(call)) : [],
  },
};
