import { memoize } from '../../../base/collections.ts';
import { ClassValue } from '../../constants/classes.ts';
import { type Closure, isClosure } from '../../constants/closures.ts';
import type { Evaluation, Host } from '../../constants/evaluation.ts';
import { isGivingUp } from '../../constants/evaluation.ts';
import { invoke } from '../../constants/library.ts';
import { exportsOf, startEvaluation } from '../../constants/modules.ts';
import type { Binding, Place, Value } from '../../constants/value.ts';
import { Fields, Unknown } from '../../constants/value.ts';
import type { FunctionCode } from '../../languages/constants.ts';
import type { Watcher, Wiring } from '../framework.ts';
import { type Found, joinFound } from './found.ts';
import type { Program } from './program.ts';
import { declaredIn, nameFinders, withReceiver } from './program.ts';
import { routeTable } from './route-table.ts';
import { type Router, routersIn } from './router.ts';
import { spellingOf } from './values.ts';

/**
 * A run of a function that nothing was seen to call. It counts for nothing if a real call turns up,
 * which knows the arguments.
 */
export interface Trial {
  code: FunctionCode;
  outer: Trial | undefined;
}

const MOST_STEPS_FOR_A_START = 400_000;
const MOST_STARTS = 30_000;
/** Such a function mostly gives a constant, or wraps another. */
const LONGEST_SMALL_FUNCTION = 12;
const LINES_OF_A_CALL = 3;

/** Follows the code that sets an application up, and keeps what the frameworks need of it. */
export class Application {
  readonly program: Program;
  readonly evaluation: Evaluation;
  readonly routers: Router[] = [];
  /** Those of the wired files. */
  readonly classes: ClassValue[] = [];
  readonly closures: Closure[] = [];
  /** Where following was given up, because it took too long. */
  readonly gaps: Place[] = [];
  trial: Trial | undefined;
  readonly #calls: { call: Unknown; trial: Trial | undefined }[] = [];
  readonly #called = new Set<FunctionCode>();
  readonly #waiting: { made: Closure | ClassValue; trial: Trial | undefined }[] = [];
  readonly #tried = new Set<unknown>();
  /** The class of each method. */
  readonly #owners = new Map<FunctionCode, ClassValue>();
  readonly #watchers: Watcher[];
  readonly #wirings: readonly Wiring[];
  readonly #linesOf = memoize((path: string) => this.textOf(path).split('\n'));

  constructor(program: Program, wirings: readonly Wiring[]) {
    this.program = program;
    this.evaluation = startEvaluation(program.files, '');
    this.#wirings = wirings;
    this.#watchers = wirings.map(({ watch }) => watch(this));
    this.evaluation.host = this.#host();
  }

  follow(): Found {
    for (const path of this.program.wired)
      if (!this.#wirings.some(({ includes }) => includes?.test(path)))
        this.start({ path, line: 1 }, () => this.exportsOf(path));
    this.#tryWaiting();
    for (const { finish } of this.#watchers)
      this.start({ path: '', line: 1 }, () => finish?.(), Infinity);
    this.#tryWaiting();
    const parts: Partial<Found>[] = [];
    for (const found of [
      ...this.#watchers.map((watcher) => watcher.found),
      () => ({ routes: routeTable(this) }),
    ])
      this.start({ path: '', line: 1 }, () => parts.push(found?.() ?? {}), Infinity);
    return joinFound(parts);
  }

  /** Runs `work` with steps of its own. */
  start(at: Place, work: () => unknown, shares = 1): void {
    this.evaluation.stepsLeft = MOST_STEPS_FOR_A_START * Math.min(shares, 20);
    try {
      work();
    } catch (error) {
      if (!isGivingUp(error)) throw error;
      this.gaps.push(at);
    }
  }

  exportsOf(path: string): Value {
    return exportsOf(path, this.evaluation);
  }

  call(callee: Value, args: Value[], at: Place): Value {
    return invoke(callee, args, at, this.evaluation);
  }

  textOf(path: string): string {
    return this.program.texts.get(path) ?? '';
  }

  /** The calls of installed code whose origin matches, in the order in which they were made. */
  callsOf(origin: RegExp): Unknown[] {
    return this.#calls.flatMap(({ call, trial }) =>
      origin.test(call.origin) && this.isLive(trial) ? call : [],
    );
  }

  isLive(trial: Trial | undefined): boolean {
    return !trial || (!this.#called.has(trial.code) && this.isLive(trial.outer));
  }

  /** Calls each function of this name, where the object that has it is unknown. */
  dispatch(name: string, args: Value[], at: Place): Value[] {
    const namesakes = new Map(
      this.closures
        .filter(({ code, source }) => (code.name ?? source.name)?.split('.').at(-1) === name)
        .map((closure) => [closure.code, closure]),
    );
    return [...namesakes.values()].map((closure) => this.#withReceiver(closure)(args, at));
  }

  /** A helper that adds routes is cited at its caller, where the path is written. */
  placeOfText(value: Value, at: Place): Place {
    const word = spellingOf(value)
      ?.match(/[\w-]+/g)
      ?.at(-1);
    const holdsWord = ({ path, line }: Place): boolean =>
      this.#linesOf(path)
        .slice(line - 1, line - 1 + LINES_OF_A_CALL)
        .some((text) => text.includes(word ?? ''));
    return [at, ...this.evaluation.callers.slice(-2).reverse()].find(holdsWord) ?? at;
  }

  declared(name: string, from: string): Binding | undefined {
    return declaredIn(this.program, this.evaluation, name, from);
  }

  #host(): Host {
    const standIn = <Item>(table: [RegExp, Item][]): ((origin: string) => Item | undefined) =>
      memoize((origin: string) => table.find(([pattern]) => pattern.test(origin))?.[1]);
    const typeAt = standIn(this.#watchers.flatMap(({ types = [] }) => types));
    const finderAt = standIn(this.#watchers.flatMap(({ constants = [] }) => constants));
    return {
      constantAt: (origin) => finderAt(origin)?.(origin),
      ...nameFinders(this.program, this.evaluation),
      functionAt: standIn(this.#watchers.flatMap(({ functions = [] }) => functions)),
      valueOfType: (origin) => typeAt(origin)?.(),
      argumentsFor: (closure, args) => this.#argumentsFor(closure, args),
      onMade: (made) => this.#onMade(made),
      onUnknownCall: (call) => {
        this.#calls.push({ call, trial: this.trial });
        // Behind an interface or a container, a method that takes a router is known by its name.
        const name = /^(?:\(parameter\)|this|[A-Z]\w*\(\))?(?:\.\w+(?:\(\))?)*\.(\w+)\(\)$/.exec(
          call.origin,
        )?.[1];
        if (name && call.args.some((arg) => routersIn(arg).length > 0))
          this.dispatch(name, call.args, call.at);
      },
    };
  }

  #argumentsFor(closure: Closure, args: Value[]): Value[] | undefined {
    const { source, code } = closure;
    const isWired = this.program.wired.has(source.path);
    const isSmall = source.lastLine - source.line < LONGEST_SMALL_FUNCTION;
    const holdsRouter = (arg: Value): boolean =>
      routersIn(arg).length > 0 ||
      (arg instanceof Fields && [...arg.values()].some((part) => routersIn(part).length > 0));
    if (!isWired && !isSmall && !args.some(holdsRouter)) return undefined;
    const isActive =
      this.evaluation.callers.filter(
        (at) => at.path === source.path && source.line <= at.line && at.line <= source.lastLine,
      ).length > 2;
    if (isActive) return undefined;
    if (this.trial?.code !== code) this.#called.add(code);
    if (!isWired || !code.types || !args.some((arg) => arg instanceof Unknown)) return args;
    // A type says more than an unknown argument does.
    const blanks = closure.blanks();
    return args.map((arg, at) =>
      arg instanceof Unknown && routersIn(arg).length === 0 && blanks[at] instanceof Fields
        ? blanks[at]
        : arg,
    );
  }

  #onMade(made: Closure | ClassValue): void {
    if (!this.program.wired.has(made.source.path)) return;
    if (made instanceof ClassValue) this.classes.push(made);
    else this.closures.push(made);
    this.#waiting.push({ made, trial: this.trial });
    made.decorators();
    if (!(made instanceof ClassValue)) return;
    for (const [at, { value }] of made.code.members.entries()) {
      if (value?.is === 'function') this.#owners.set(value, made);
      if (value?.is === 'function' || value?.is === 'class') made.members[at]?.value();
    }
  }

  /**
   * Code that nothing is seen to call is mostly called by a library, or by code that is not wired.
   */
  #tryWaiting(): void {
    if (this.#waiting.length === 0) return;
    const isWorthTrying = this.#worthTest();
    for (
      let next = this.#waiting.shift();
      next && this.#tried.size < MOST_STARTS;
      next = this.#waiting.shift()
    ) {
      const { made, trial } = next;
      const closure = made instanceof ClassValue ? this.#constructorOf(made) : made;
      if (
        !isClosure(closure) ||
        this.#called.has(closure.code) ||
        this.#tried.has(closure.code) ||
        !this.isLive(trial)
      )
        continue;
      this.#tried.add(closure.code);
      if (!isWorthTrying(closure)) continue;
      this.trial = { code: closure.code, outer: trial };
      this.start(made.source, () =>
        made instanceof ClassValue
          ? made.construct(closure.blanks(), made.source)
          : this.#withReceiver(closure)(closure.blanks(), made.source),
      );
      this.trial = undefined;
    }
  }

  /** Its bases are evaluated to find it, which takes steps like any other work. */
  #constructorOf(made: ClassValue): Value {
    let found: Value;
    this.start(made.source, () => {
      found = made.member('constructor')?.value();
    });
    return found;
  }

  /** Handlers and queries make up most of a wired file, and set nothing up. */
  #worthTest(): (closure: Closure) => boolean {
    const textOf = ({ source }: Closure): string =>
      this.#linesOf(source.path)
        .slice(source.line - 1, source.lastLine)
        .join('\n');
    const patterns = this.#wirings.flatMap(({ signs, hint, calls }) =>
      [signs, hint ?? [], calls ?? []].flat(),
    );
    const setsUp = memoize((closure: Closure): boolean => {
      const text = textOf(closure);
      return patterns.some((pattern) => pattern.test(text));
    });
    const names = new Set(
      this.closures
        .filter(setsUp)
        .map(({ code, source }) => (code.name ?? source.name)?.split('.').at(-1)),
    );
    const callsSuch = (closure: Closure): boolean =>
      (textOf(closure).match(/\w{5,}(?=\()/g) ?? []).some((word) => names.has(word));
    // Methods need the instance that their constructor fills.
    return (closure) =>
      closure.source.name?.endsWith('.constructor') === true ||
      setsUp(closure) ||
      callsSuch(closure);
  }

  #withReceiver(closure: Closure): Closure {
    return withReceiver(closure, this.#owners.get(closure.code), this.evaluation);
  }
}
