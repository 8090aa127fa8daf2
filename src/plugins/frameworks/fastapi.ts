import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { DecoratorStyle } from './shared/decorated-routes.ts';
import { routesOfDecorator } from './shared/decorated-routes.ts';

const STYLE: DecoratorStyle = {
  generalVerbs: ['api_route', 'route'],
  otherMethods: ['websocket'],
  prefixOption: 'prefix',
};

export const fastapi: FrameworkCode = {
  language: python,
  routes: {
    hint: /@[\w.]+\.(get|post|put|patch|delete|route|api_route|websocket)\(/,
    declaredBy: (call, file) => (call.isDecorator ? routesOfDecorator(call, file, STYLE) : []),
  },
  starts: { hint: /FastAPI\(/, calls: [{ kind: 'server', callee: 'FastAPI', anywhere: true }] },
};
