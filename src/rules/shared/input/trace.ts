// Follows each handler with the evaluator of constants, with a request as its argument.

import { groupBy, memoize } from '../../../base/collections.ts';
import { ClassValue } from '../../../plugins/constants/classes.ts';
import {
  type Closure,
  isClosure,
  isWithin,
  type Source,
} from '../../../plugins/constants/closures.ts';
import type { Evaluation, Host, Observer } from '../../../plugins/constants/evaluation.ts';
import { isGivingUp } from '../../../plugins/constants/evaluation.ts';
import { invoke } from '../../../plugins/constants/library.ts';
import { exportsOf, startEvaluation } from '../../../plugins/constants/modules.ts';
import { Fields, type Place, Unknown, type Value } from '../../../plugins/constants/value.ts';
import type { RouteFact } from '../../../plugins/frameworks/shared/found.ts';
import { snakeCase } from '../../../plugins/frameworks/shared/models.ts';
import {
  nameFinders,
  type Program,
  withReceiver,
} from '../../../plugins/frameworks/shared/program.ts';
import { lastName } from '../../../plugins/frameworks/shared/values.ts';
import type { FunctionCode } from '../../../plugins/languages/constants.ts';
import { dottedName } from '../../../plugins/languages/program-walk.ts';
import { fillWithInput, handlerArguments } from './handler-arguments.ts';
import { inputsIn, REQUEST, RESPONSE, TEXT } from './input.ts';
import { sharedWrite, unawaitedCall } from './races.ts';
import { type Flow, Watch } from './watch.ts';

/** A function without one of these words reads no input by itself. */
export const MAY_READ_INPUT =
  /\b(req|[rR]equest|ctx)\b|\b(http\.Request|(gin|echo)\.Context|fiber\.Ctx|queryStringParameters)\b/;

const MOST_STEPS_FOR_A_START = 200_000;
const LONGEST_SMALL_FUNCTION = 12;
const MAKES_SAFE = /(^|_)(saniti[sz]|escape|clean|quote|secure|safe|slug|hash|encrypt)/;
const VALIDATES = /valid|celebrate|schema/i;
const ASKS_WHO = /token|auth|jwt|session|key|csrf|user|admin|role|access|permission/i;
const DECODES_REQUEST = /^\(request\)\.((Should)?Bind\w*|BodyParser)$/;
const DECODES_JSON = /^encoding\/json\.(Unmarshal|NewDecoder\(\)\.Decode)$/;
/** Lists, promises and the language itself have such methods, so a namesake means nothing. */
const SHORTEST_TELLING_NAME = 8;

export class Trace {
  /** The functions that were not followed to their end. */
  readonly gaps: Place[] = [];
  readonly #program: Program;
  readonly #evaluation: Evaluation;
  readonly #watch: Watch;
  readonly #routesIn: Map<string, { at: Place; route: RouteFact; isHandler: boolean }[]>;
  readonly #waiting: Closure[] = [];
  readonly #byName = new Map<string, Map<FunctionCode, Closure>>();
  /** The functions that a handler declares, and that may use its input unasked. */
  readonly #local = new Set<FunctionCode>();
  readonly #owners = new Map<FunctionCode, ClassValue>();
  readonly #linesOf = memoize((path: string) => this.#program.texts.get(path)?.split('\n') ?? []);
  /** The functions that were given the present request's input. */
  #followed: Source[] = [];
  #isInHandler = false;

  constructor(program: Program, routes: readonly RouteFact[], templates: Map<string, string>) {
    this.#program = program;
    this.#evaluation = startEvaluation(program.files, '');
    this.#watch = new Watch(this.#evaluation, templates);
    const served = routes.flatMap((route) =>
      [route.handler, ...route.middleware].flatMap(({ at }, place) =>
        at ? { at, route, isHandler: place === 0 } : [],
      ),
    );
    this.#routesIn = groupBy(served, ({ at }) => at.path);
    this.#evaluation.host = this.#host();
    this.#evaluation.observer = this.#observer();
  }

  follow(): Flow[] {
    for (const path of this.#program.wired)
      this.#start({ path, line: 1 }, () => exportsOf(path, this.#evaluation));
    const tried = new Set<FunctionCode>();
    for (const closure of this.#waiting) {
      if (!tried.has(closure.code)) this.#start(closure.source, () => this.#try(closure));
      tried.add(closure.code);
    }
    return this.#watch.flows;
  }

  #start(at: Place, work: () => unknown): void {
    this.#evaluation.stepsLeft = MOST_STEPS_FOR_A_START;
    try {
      work();
    } catch (error) {
      if (!isGivingUp(error)) throw error;
      this.gaps.push({ path: at.path, line: at.line });
    }
  }

  #textOf = ({ path, line, lastLine }: Source): string =>
    this.#linesOf(path)
      .slice(line - 1, lastLine)
      .join('\n');

  /** A function that only holds handlers is run too, since that is what makes them. */
  #try(closure: Closure): void {
    const { source } = closure;
    const within = (this.#routesIn.get(source.path) ?? []).filter(
      ({ at }) => source.line <= at.line && at.line <= source.lastLine,
    );
    if (within.length === 0 && !MAY_READ_INPUT.test(this.#textOf(source))) return;
    const served = within.find(({ at, isHandler }) => isHandler && at.line === source.line);
    const args = handlerArguments(closure, served?.route);
    const isValidated = served?.route.middleware.some(
      ({ name }) => VALIDATES.test(name) && !ASKS_WHO.test(name),
    );
    this.#followed = [];
    this.#watch.startRequest(isValidated ? [REQUEST] : []);
    this.#isInHandler = served !== undefined || args.some(isOfExchange);
    const result = this.#bound(closure)(args, source);
    this.#isInHandler = false;
    if (served && /\bflask\b/.test(this.#program.texts.get(source.path) ?? ''))
      this.#watch.onPage(result);
  }

  #bound(closure: Closure): Closure {
    return withReceiver(closure, this.#owners.get(closure.code), this.#evaluation);
  }

  #host(): Host {
    return {
      ...nameFinders(this.#program, this.#evaluation),
      constantAt: () => undefined,
      valueOfType: () => undefined,
      functionAt: (origin) => (origin === 'util.promisify' ? ([work]) => work : undefined),
      argumentsFor: (closure, args) => {
        if (args.some(holdsInput)) this.#followed.push(closure.source);
        return this.#isWorthFollowing(closure, args) ? args : undefined;
      },
      onMade: (made) => this.#onMade(made),
      onUnknownCall: (call) => this.#onUnknownCall(call),
    };
  }

  #observer(): Observer {
    const note = (flow: Flow | undefined): unknown => flow && this.#watch.flows.push(flow);
    return {
      onCall: (node, callee, args, at) => {
        const name = dottedName(node.callee).replace(/.*\./, '');
        const isLost = node.callee.is === 'member' && !isOfPackage(callee);
        const namesake = isLost && args.some(holdsInput) ? this.#onlyNamed(name) : undefined;
        // Without its origin, a method is still known by its name.
        const seen = isLost && !lastName(callee) ? new Unknown(at, `.${name}`) : callee;
        if (!namesake) this.#watch.onCall(seen, args, at);
        // One that is handed the response is the handler itself, which no router awaits.
        if (
          this.#isInHandler &&
          node.isDropped &&
          !args.some(isOfExchange) &&
          !this.#hasNamesake(callee) &&
          !this.#isConstructing(at)
        )
          note(unawaitedCall(callee, at, this.#textOf));
        return () => {
          const result = invoke(namesake ?? callee, args, at, this.#evaluation);
          this.#watch.afterCall(name, callee, args);
          return MAKES_SAFE.test(snakeCase(name)) && args.some(holdsInput)
            ? new Unknown(at)
            : result;
        };
      },
      onOperation: (operator, operands) => this.#watch.onOperation(operator, operands),
      onAssignment: (target, value, scope) => {
        const text = this.#program.texts.get(scope.path) ?? '';
        if (this.#isInHandler && scope.evaluation.callers.length > 0)
          note(sharedWrite(target, value, scope, text));
      },
    };
  }

  /** Behind an interface or a container, a method is taken for the only one of its name. */
  #onlyNamed(name: string): Closure | undefined {
    if (name.length < SHORTEST_TELLING_NAME) return undefined;
    const isCaller = ({ source }: Closure): boolean => this.#timesActive(source) > 0;
    const [only, other] = [...(this.#byName.get(name)?.values() ?? [])].filter(
      (each) => !isCaller(each),
    );
    return only && !other ? this.#bound(only) : undefined;
  }

  /** A static method and one of the instance may share a name, and are not told apart. */
  #hasNamesake(callee: Value): boolean {
    const members = (isClosure(callee) && this.#owners.get(callee.code)?.members) || [];
    return (
      members.filter(({ name }) => isClosure(callee) && callee.source.name?.endsWith(`.${name}`))
        .length > 1
    );
  }

  /** A constructor cannot await, and that of a singleton has mostly run before any request. */
  #isConstructing(at: Place): boolean {
    return [...(this.#byName.get('constructor')?.values() ?? [])].some(
      ({ source }) => this.#timesActive(source) > 0 || isWithin(at, source),
    );
  }

  #timesActive({ path, line, lastLine }: Source): number {
    return this.#evaluation.callers.filter(
      (at) => at.path === path && line <= at.line && at.line <= lastLine,
    ).length;
  }

  #isWorthFollowing({ source, code }: Closure, args: Value[]): boolean {
    if (this.#evaluation.callers.length === 0 && this.#program.wired.has(source.path)) return true;
    const name = source.name?.replace(/.*\./, '') ?? '';
    const hasInput = args.some(holdsInput);
    const builds = /^([A-Z][a-z]\w*|constructor)$/.test(name) && !source.path.endsWith('.go');
    const isSmall = source.lastLine - source.line < LONGEST_SMALL_FUNCTION;
    return (
      (hasInput || builds || isSmall || name === '' || this.#local.has(code)) &&
      this.#timesActive(source) <= 4
    );
  }

  #onMade(made: Closure | ClassValue): void {
    const isWired = this.#program.wired.has(made.source.path);
    if (made instanceof ClassValue) {
      for (const [at, { value }] of made.code.members.entries()) {
        if (value?.is !== 'function') continue;
        this.#owners.set(value, made);
        made.members[at]?.value();
      }
      return;
    }
    if (isWired) this.#waiting.push(made);
    if (this.#isInHandler && this.#followed.some((outer) => isWithin(made.source, outer)))
      this.#local.add(made.code);
    this.#remember(made, made.source.name);
  }

  #remember(closure: Closure, fullName: string | undefined): void {
    const name = fullName?.replace(/.*\./, '');
    if (name)
      this.#byName.set(name, (this.#byName.get(name) ?? new Map()).set(closure.code, closure));
  }

  #onUnknownCall(call: Unknown): void {
    const { origin, args, at, of } = call;
    const callee = origin.slice(0, -2);
    const receiver = of instanceof Unknown ? of.of : undefined;
    const [first] = args;
    // As in a constructor that is a plain function.
    if (callee.endsWith('=')) {
      if (isClosure(first)) this.#remember(first, first.source.name);
      return;
    }
    const decoded = receiver instanceof Unknown ? [...receiver.args, first] : [first];
    if (DECODES_REQUEST.test(callee) || (DECODES_JSON.test(callee) && inputsIn(decoded).length > 0))
      fillWithInput(args.at(-1), at);
    if (!this.#isInHandler) return;
    // A callback of a list or a promise gets its items, and one of the request gets its body.
    const isBody = callee === `${REQUEST}.on` && first === 'data';
    const given = isBody
      ? new Unknown(at, TEXT)
      : /\.(forEach|map|flatMap|then)$/.test(callee) && receiver;
    for (const callback of args.filter(isClosure))
      if (callback.source.path === at.path && callback.source.line >= at.line)
        callback(
          callback.code.params.map((_, place) => (place === 0 && given) || new Unknown(at)),
          at,
        );
  }
}

const isOfExchange = (value: Value): boolean =>
  value instanceof Unknown && (value.origin === REQUEST || value.origin === RESPONSE);

function holdsInput(value: Value): boolean {
  const parts = value instanceof Fields ? [value.rest, ...value.values()] : [value];
  return parts.some((part) => isOfExchange(part) || inputsIn(part).length > 0);
}

/** Whether it is known what is called: the repository's own code, or a member of a package. */
function isOfPackage(callee: Value): boolean {
  if (!(callee instanceof Unknown)) return callee !== undefined;
  return !/^(\.|$|this\b|\(parameter\)|[A-Z]\w*\(\))/.test(callee.origin);
}
