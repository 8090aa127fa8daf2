import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { DecoratorStyle } from './shared/decorated-routes.ts';
import { routesOfDecorator } from './shared/decorated-routes.ts';

const STYLE: DecoratorStyle = {
  generalVerbs: ['route', 'add_url_rule'],
  prefixOption: 'url_prefix',
};

export const flask: FrameworkCode = {
  language: python,
  routes: {
    hint: /@[\w.]+\.(get|post|put|patch|delete|route)\(|add_url_rule/,
    declaredBy(call, file) {
      const mayBeRoute = call.isDecorator || call.callee.endsWith('.add_url_rule');
      return mayBeRoute ? routesOfDecorator(call, file, STYLE) : [];
    },
  },
  starts: { hint: /Flask\(/, calls: [{ kind: 'server', callee: 'Flask', anywhere: true }] },
};
