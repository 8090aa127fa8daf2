// The routers of Django REST framework.

import type { ClassValue } from '../../constants/classes.ts';
import type { Place, Value } from '../../constants/value.ts';
import { Fields, itemsOf } from '../../constants/value.ts';
import type { Application } from '../shared/application.ts';
import { UNKNOWN_PART } from '../shared/found.ts';
import { Router, type RouterKind, routersIn } from '../shared/router.ts';
import {
  ancestryOf,
  argument,
  argumentsOfNamed,
  classIn,
  methodsIn,
  option,
  spellingOf,
} from '../shared/values.ts';

/** Each with the classes of the framework that bring it. */
const ACTIONS = [
  {
    name: 'list',
    method: 'GET',
    isDetail: false,
    from: /^(ListModelMixin|(ReadOnly)?ModelViewSet)$/,
  },
  { name: 'create', method: 'POST', isDetail: false, from: /^(CreateModelMixin|ModelViewSet)$/ },
  {
    name: 'retrieve',
    method: 'GET',
    isDetail: true,
    from: /^(RetrieveModelMixin|(ReadOnly)?ModelViewSet)$/,
  },
  { name: 'update', method: 'PUT', isDetail: true, from: /^(UpdateModelMixin|ModelViewSet)$/ },
  {
    name: 'partial_update',
    method: 'PATCH',
    isDetail: true,
    from: /^(UpdateModelMixin|ModelViewSet)$/,
  },
  { name: 'destroy', method: 'DELETE', isDetail: true, from: /^(DestroyModelMixin|ModelViewSet)$/ },
];

export function viewSetRouter(application: Application, kind: RouterKind, args: Value[]): Router {
  const router = new Router(application, kind, 'part');
  const end = option(args, 'trailing_slash') === false ? '' : '/';
  // A nested router lies below one item of its parent's list.
  const parentPrefix =
    routersIn(args[0]).length > 0
      ? `${spellingOf(args[1])}/<${spellingOf(option(args, 'lookup')) ?? 'nested_1'}_pk>/`
      : '';
  return router.set('register', (given, at) => {
    const prefix = parentPrefix + (spellingOf(argument(given, 0, 'prefix')) ?? '');
    const written = argument(given, 1, 'viewset');
    const type = classIn(written);
    const pathOf = (isDetail: boolean, action?: string): string => {
      const key =
        spellingOf(
          type?.member('lookup_url_kwarg')?.value() ?? type?.member('lookup_field')?.value(),
        ) ?? 'pk';
      const path = [prefix, isDetail && `<${key}>`, action].filter(Boolean).join('/');
      return path && path + end;
    };
    if (!type) return void router.route(['ALL'], `${prefix}/${UNKNOWN_PART}`, [written], at);
    const allowed = methodsIn(type.member('http_method_names')?.value());
    const ancestry = ancestryOf(type);
    for (const { name, method, isDetail, from } of ACTIONS)
      if (
        (type.member(name) || ancestry.some((base) => from.test(base))) &&
        (allowed?.includes(method) ?? true)
      )
        viewSetRoutes(router, pathOf(isDetail), type, new Fields([[method, name]]), at);
    for (const member of type.allMembers().filter(({ isMethod }) => isMethod)) {
      const action = argumentsOfNamed(member.decorators(), 'action');
      if (!action) continue;
      const path = pathOf(
        option(action, 'detail') === true,
        spellingOf(option(action, 'url_path')) ?? member.name,
      );
      const methods = methodsIn(argument(action, 0, 'methods')) ?? ['GET'];
      viewSetRoutes(
        router,
        path,
        type,
        new Fields(methods.map((method) => [method, member.name])),
        at,
      );
    }
  });
}

/** `actions` lead from a method of HTTP to one of the class. */
export function viewSetRoutes(
  router: Router,
  path: Value,
  type: ClassValue | undefined,
  actions: Fields,
  at: Place,
): void {
  const guards = itemsOf(type?.member('permission_classes')?.value());
  for (const [method, action] of actions)
    router.route(
      [method.toUpperCase()],
      path,
      [...guards, type?.member(String(action))?.value() ?? type],
      at,
    );
}
