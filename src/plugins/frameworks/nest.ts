import type { Call } from '../languages/calls.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode, ParsedFile, RouteFact } from './framework.ts';
import { isMethod, joinRoute, splitCallee } from './shared/http.ts';

export const nest: FrameworkCode = {
  language: javascript,
  routes: { hint: /@Controller\(/, declaredBy },
  starts: {
    hint: /NestFactory/,
    calls: [{ kind: 'server', callee: 'NestFactory.create', anywhere: true }],
  },
};

/** `@Get('path')`, below the `@Controller('prefix')` of its class. */
function declaredBy(call: Call, { calls }: ParsedFile): RouteFact[] {
  const { verb } = splitCallee(call);
  if (!call.isDecorator || !isMethod(verb)) return [];
  const controller = calls.findLast(
    ({ isDecorator, callee, line }) => isDecorator && callee === 'Controller' && line <= call.line,
  );
  if (!controller) return [];
  const prefix = controller.args[0]?.string ?? controller.named.path?.string;
  return [
    { method: verb.toUpperCase(), route: joinRoute(prefix, call.args[0]?.string), line: call.line },
  ];
}
