import { type Profiler, Session } from 'node:inspector';

/** V8's coverage, and its debugger. */
export interface Counters {
  /** What ran since the last call. */
  take(): Profiler.ScriptCoverage[];
  /** It is slow, since the debugger first goes through every script that the process ever had. */
  sourcesOf(scriptIds: readonly string[]): string[];
}

/** V8 then reports a function only the first time that it runs, and is slowed least. */
const ONCE = { callCount: false, detailed: false };
/** V8 still optimises code when it counts blocks, and not when it counts only calls. */
const EACH_TIME = { callCount: true, detailed: true };

/** `isIsolated` says that each test file gets its modules compiled anew. */
export function startCounters(isIsolated: boolean): Counters {
  const session = new Session();
  session.connect();
  // A session in its own thread answers at once.
  const ask = <Reply>(method: string, parameters: object = {}): Reply => {
    let reply: unknown;
    session.post(method, parameters, (error, result) => {
      reply = error ?? result;
    });
    if (reply instanceof Error) throw reply;
    return reply as Reply;
  };
  const read = (): Profiler.ScriptCoverage[] =>
    ask<Profiler.TakePreciseCoverageReturnType>('Profiler.takePreciseCoverage').result;
  let mode = isIsolated ? ONCE : EACH_TIME;
  ask('Profiler.enable');
  ask('Profiler.startPreciseCoverage', mode);

  const carried: Profiler.ScriptCoverage[] = [];
  let latest: Profiler.ScriptCoverage[] = [];
  answerOthers(session, () => {
    if (mode === EACH_TIME) return latest;
    carried.push(...read());
    mode = EACH_TIME;
    ask('Profiler.startPreciseCoverage', mode);
    return [];
  });
  return {
    take() {
      latest = read();
      return [...carried.splice(0), ...latest];
    },
    sourcesOf(scriptIds) {
      if (scriptIds.length === 0) return [];
      ask('Debugger.enable');
      const replies = scriptIds.map((scriptId) =>
        ask<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId }),
      );
      ask('Debugger.disable');
      return replies.map(({ scriptSource }) => scriptSource);
    },
  };
}

/**
 * V8 has one set of counters, and whoever reads them resets them. Jest's own coverage asks right
 * after each of our takes, so it gets the same answer.
 */
function answerOthers(own: Session, answer: () => Profiler.ScriptCoverage[]): void {
  Session.prototype.post = new Proxy(Session.prototype.post, {
    apply(post, session, given) {
      const isForCoverage = /^Profiler\.\w+PreciseCoverage$/.test(given[0]);
      const isSwitch = /^Profiler\.(enable|disable)$/.test(given[0]);
      if (session === own || !(isForCoverage || isSwitch))
        return Reflect.apply(post, session, given);
      const reply = isForCoverage ? { result: answer() } : {};
      if (typeof given.at(-1) === 'function') given.at(-1)(null, reply);
      return undefined;
    },
  });
}
