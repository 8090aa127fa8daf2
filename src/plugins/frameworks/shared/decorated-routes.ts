import type { Call } from '../../languages/calls.ts';
import type { ParsedFile, RouteFact } from '../framework.ts';
import { isMethod, joinRoute, makerOf, methodsIn, splitCallee } from './http.ts';

// For the Python frameworks whose routes are written as `@router.get('/path')`.

/** How one framework spells it. */
export interface DecoratorStyle {
  /** The verbs that take their methods as an option, as in `route('/', methods=['POST'])`. */
  generalVerbs: string[];
  /** The verbs beside the methods of HTTP that name the method themselves. */
  otherMethods?: string[];
  /** The option of a router that gives all its routes a prefix. */
  prefixOption: string;
}

export function routesOfDecorator(
  call: Call,
  file: ParsedFile,
  style: DecoratorStyle,
): RouteFact[] {
  const { receiver, verb } = splitCallee(call);
  const path = (call.args[0] ?? call.named.path)?.string;
  if (!receiver || path === undefined || !(path === '' || path.startsWith('/'))) return [];
  const isGeneral = style.generalVerbs.includes(verb);
  if (!isGeneral && !isMethod(verb) && !style.otherMethods?.includes(verb)) return [];

  const route = joinRoute(makerOf(receiver, file)?.named[style.prefixOption]?.string, path);
  const methods = methodsIn(call.named.methods) ?? [isGeneral ? 'GET' : verb.toUpperCase()];
  return methods.map((method) => ({ method, route, line: call.line }));
}
