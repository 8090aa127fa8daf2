// For the Python frameworks whose routes are written as `@router.get('/path')`.

import type { Callable, Place, Value } from '../../constants/value.ts';
import { METHODS } from './http.ts';
import { byMethod, inLowerCase } from './router.ts';

export const DECORATED_ROUTE = /@[\w.]+\.(get|post|put|patch|delete|route|api_route|websocket)\(/;

/** `args` are those of the decorator. `method` is absent where they name the methods. */
export type AddRoute = (
  method: string | undefined,
  args: Value[],
  handler: Value,
  at: Place,
) => void;

export function decorator(register: (decorated: Value) => unknown): Callable {
  return ([decorated]) => {
    register(decorated);
    return decorated;
  };
}

export function routeDecorators(add: AddRoute, ...general: string[]): Record<string, Callable> {
  const make =
    (method?: string): Callable =>
    (args, at) =>
      decorator((handler) => add(method, args, handler, at));
  return {
    ...byMethod([...METHODS, 'WEBSOCKET'], inLowerCase, make),
    ...Object.fromEntries(general.map((name) => [name, make()])),
  };
}
