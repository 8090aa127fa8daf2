// What a function is called with, when a request is followed into it.

import { escapeRegExp } from '../../../base/text.ts';
import { Instance } from '../../../plugins/constants/classes.ts';
import type { Closure } from '../../../plugins/constants/closures.ts';
import { type Place, Unknown, type Value } from '../../../plugins/constants/value.ts';
import type { RouteFact } from '../../../plugins/frameworks/shared/found.ts';
import { lastName, named } from '../../../plugins/frameworks/shared/values.ts';
import type { Expression } from '../../../plugins/languages/constants.ts';
import { REQUEST, RESPONSE, SEGMENT, TEXT } from './input.ts';

const TYPE_OF_REQUEST = /^\*?(http\.Request|(gin|echo)\.Context|fiber\.Ctx)$/;
const TYPE_OF_TEXT = /^(|any|string|(Optional\[|Annotated\[)?str\b.*)$/s;
const NEST_PARAMETERS = ['Body', 'Query', 'Param', 'Headers', 'Req', 'Res'];

function nameOf(parameter: Expression | undefined): string {
  if (parameter?.is === 'assignment') return nameOf(parameter.target);
  return parameter?.is === 'name' ? parameter.name : '';
}

/** `route` is one that the map says it answers or guards. */
export function handlerArguments(closure: Closure, route: RouteFact | undefined): Value[] {
  const { source, code } = closure;
  const blanks = closure.blanks();
  const originOf = source.path.endsWith('.go')
    ? inGo
    : source.path.endsWith('.py')
      ? inPython
      : inScript;
  return code.params.map((_, at) => {
    const origin = originOf(closure, at, route?.protocol ? undefined : route);
    return origin ? new Unknown(source, origin) : blanks[at];
  });
}

function inGo({ code }: Closure, at: number): string | undefined {
  const type = code.types?.[at] ?? '';
  if (type === 'http.ResponseWriter') return RESPONSE;
  return TYPE_OF_REQUEST.test(type) ? REQUEST : undefined;
}

function inPython(closure: Closure, at: number, route: RouteFact | undefined): string | undefined {
  const { params, types } = closure.code;
  const [parameter, type = ''] = [params[at], types?.[at]];
  const name = nameOf(parameter);
  if (name === 'request') return REQUEST;
  if (!route || name === '' || !TYPE_OF_TEXT.test(type) || /Depends|pattern|regex/.test(type))
    return undefined;
  const word = escapeRegExp(name);
  if (new RegExp(`<path:${word}>|\\{${word}:path\\}`).test(route.route)) return `${TEXT}${name}`;
  if (new RegExp(`(?<!\\?P)<(str(ing)?:)?${word}>|\\{${word}\\}`).test(route.route))
    return `${SEGMENT}${name}`;
  // FastAPI takes any other typed text from the query.
  const fallback = parameter?.is === 'assignment' ? parameter.value : undefined;
  const isInjected =
    fallback?.is === 'call' && !/^(Query|Form|Body)$/.test(nameOf(fallback.callee));
  const isOfFastApi = type !== '' && route.method !== 'ALL' && !route.route.includes('<');
  return isOfFastApi && !isInjected ? `${TEXT}${name}` : undefined;
}

function inScript(closure: Closure, at: number, route: RouteFact | undefined): string | undefined {
  const { params, types } = closure.code;
  const marks = closure.decorators().slice(-params.length);
  if (named(marks, ...NEST_PARAMETERS).length > 0) {
    const [mark] = named(marks.slice(at, at + 1), ...NEST_PARAMETERS);
    const own = { Req: REQUEST, Res: RESPONSE }[lastName(mark)];
    const isText = mark && mark.args.length < 2 && TYPE_OF_TEXT.test(types?.[at] ?? '');
    return own ?? (isText ? `${TEXT}${nameOf(params[at])}` : undefined);
  }
  const [first = '', second = ''] = params.map(nameOf);
  // A client's code has requests too, but is handed no response to fill.
  const takesRequest =
    route !== undefined ||
    (/^_?(req|ctx)$/.test(first) && /^$|any|Req|Context|IncomingMessage/.test(types?.[0] ?? '')) ||
    (/^(request|)$/.test(first) && /^_?(res|response|reply)$/.test(second)) ||
    (first === 'event' && closure.source.name === 'handler');
  return takesRequest ? [REQUEST, RESPONSE][at] : undefined;
}

/** Go's decoders write into a struct that they are given. */
export function fillWithInput(target: Value, at: Place): void {
  if (!(target instanceof Instance)) return;
  for (const { name, type } of target.type.allMembers())
    if (type === 'string') target.set(name, new Unknown(at, `${TEXT}${name}`));
}
