import { Instance } from '../../constants/classes.ts';
import { isClosure } from '../../constants/closures.ts';
import type { Callable, Place, Value } from '../../constants/value.ts';
import { Fields, itemsOf, Namespace, Unknown } from '../../constants/value.ts';
import type { Application, Trial } from './application.ts';

/** How one framework's routers behave. */
export interface RouterKind {
  methodsOf(router: Router): Record<string, Callable>;
  /** Joins the prefixes and the path of a route. The default is `joinRoute`. */
  join?(...parts: string[]): string;
  /** Set where middleware serves only the routes that are added after it. */
  isInOrder?: true;
  /** Stands in for every method that `methodsOf` lacks. */
  otherwise?(router: Router, name: string): Callable | undefined;
}

/** An application is served as it is, and a part only where it is mounted. */
export type Role = 'application' | 'either' | 'part';

export type Entry = { trial: Trial | undefined; path: Value } & (
  | { is: 'route'; methods: string[]; handler: Value; middleware: Value[]; at: Place }
  | { is: 'mount'; router: Router; middleware: Value[]; replacesPrefix: boolean }
  | { is: 'middleware'; middleware: Value[] }
);

export type RouteEntry = Extract<Entry, { is: 'route' }>;

/** Stands in for a framework's router, and notes what the application does with it. */
export class Router extends Namespace {
  readonly application: Application;
  readonly kind: RouterKind;
  readonly additions: Entry[] = [];
  role: Role;
  prefix: Value;
  /** Set where it is another view of that router, which is mounted in its place. */
  standsFor: Router | undefined;

  constructor(application: Application, kind: RouterKind, role: Role, prefix?: Value) {
    super();
    this.application = application;
    this.kind = kind;
    this.role = role;
    this.prefix = prefix;
    this.rest = new Unknown({ path: '', line: 1 });
    let methods: Record<string, Callable> | undefined;
    this.find = (name) => {
      methods ??= kind.methodsOf(this);
      const method = Object.hasOwn(methods, name) ? methods[name] : kind.otherwise?.(this, name);
      return method && { value: method };
    };
    application.routers.push(this);
  }

  /** The last of `handlers` answers, and the others are its middleware. */
  route(methods: string[], path: Value, handlers: Value[], at: Place): RouteEntry {
    const all = handlers.flat(2);
    const { trial } = this.application;
    const cited = this.application.placeOfText(path, at);
    const entry: RouteEntry = {
      is: 'route',
      methods,
      path,
      handler: all.at(-1),
      middleware: all.slice(0, -1),
      at: cited,
      trial,
    };
    this.additions.push(entry);
    return entry;
  }

  mount(path: Value, child: Router, middleware: Value[] = [], replacesPrefix = false): void {
    const { trial } = this.application;
    this.additions.push({
      is: 'mount',
      path,
      router: child.standsFor ?? child,
      middleware,
      replacesPrefix,
      trial,
    });
  }

  use(middleware: Value[], path?: Value): this {
    this.additions.push({ is: 'middleware', path, middleware, trial: this.application.trial });
    return this;
  }

  group(path: Value, middleware: Value[] = [], kind = this.kind): Router {
    const child = new Router(this.application, kind, 'part');
    this.mount(path, child, middleware);
    return child;
  }
}

const DEEPEST_WRAPPING = 5;
/** By the arguments of a call. */
const wrapped = new WeakMap<Value[], Router[]>();

/** The routers that a value is, extends, exports or wraps. */
export function routersIn(value: Value, depth = 0): Router[] {
  if (depth > DEEPEST_WRAPPING) return [];
  const inner = (part: Value): Router[] => routersIn(part, depth + 1);
  return itemsOf(value).flatMap((item): Router[] => {
    if (item instanceof Router) return [item];
    if (item instanceof Instance) return inner(item.foreignPart());
    if (item instanceof Fields) return item.has('default') ? inner(item.get('default')) : [];
    const args = isClosure(item) ? item.madeBy?.args : item instanceof Unknown && item.args;
    if (!args || args.length === 0) return [];
    const known = wrapped.get(args) ?? [...new Set(args.flatMap(inner))];
    wrapped.set(args, known);
    return known;
  });
}

/** One method of a router for each of HTTP, under the name that `spell` gives it. */
export function byMethod(
  methods: readonly string[],
  spell: (method: string) => string,
  make: (method: string) => Callable,
): Record<string, Callable> {
  return Object.fromEntries(methods.map((method) => [spell(method), make(method)]));
}

export const inLowerCase = (method: string): string => method.toLowerCase();
export const capitalized = (method: string): string =>
  method.charAt(0).toUpperCase() + method.slice(1).toLowerCase();
