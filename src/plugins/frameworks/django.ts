import type { Call } from '../languages/calls.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode, RouteFact } from './framework.ts';
import { joinRoute } from './shared/http.ts';

export const django: FrameworkCode = {
  language: python,
  routes: { hint: /urlpatterns/, declaredBy },
  starts: {
    hint: /_application\(/,
    calls: [{ kind: 'server', callee: /^get_[wa]sgi_application$/ }],
  },
};

function declaredBy({ callee, args, line }: Call): RouteFact[] {
  const pattern = args[0]?.string;
  if ((callee !== 'path' && callee !== 're_path') || pattern === undefined) return [];
  // It only mounts the routes of another file.
  if (args[1]?.text.startsWith('include(')) return [];
  const withoutAnchors = pattern.replace(/^\^|\$$/g, '');
  return [{ method: 'ALL', route: joinRoute(withoutAnchors), line }];
}
