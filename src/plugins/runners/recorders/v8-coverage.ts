import { createHash } from 'node:crypto';
import { type Profiler, Session } from 'node:inspector';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Desk } from './desk.ts';
import type { Range } from './take.ts';

export interface Coverage {
  /** What ran since the last call, by the name of each script, and the paths of those scripts. */
  take(): { scripts: Record<string, Range[]>; paths: Set<string>; usesOldScripts: boolean };
}

export function startCoverage(desk: Desk): Coverage {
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
  ask('Profiler.enable');
  // V8 still optimises code when it counts blocks, and not when it counts only calls.
  ask('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

  let latest: Profiler.ScriptCoverage[] = [];
  answerOthers(session, () => latest);

  const names = new Map<string, string>();
  const sourceOf = (scriptId: string): string =>
    ask<{ scriptSource: string }>('Debugger.getScriptSource', { scriptId }).scriptSource;

  return {
    take() {
      const { result } = ask<Profiler.TakePreciseCoverageReturnType>(
        'Profiler.takePreciseCoverage',
      );
      latest = result;
      const taken: ReturnType<Coverage['take']> = {
        scripts: {},
        paths: new Set(),
        usesOldScripts: false,
      };
      let isDebugging = false;
      for (const { scriptId, url, functions } of result) {
        const path = pathOf(url);
        if (!desk.isOurs(path)) continue;
        const ranges = functions.flatMap(({ ranges: [whole] }): Range[] =>
          whole ? [[whole.startOffset, whole.endOffset, whole.count > 0 ? 1 : 0]] : [],
        );
        // The first range spans the script, whose length tells one compilation from another.
        const name =
          names.get(scriptId) ?? createHash('sha1').update(`${url} ${ranges[0]}`).digest('hex');
        taken.usesOldScripts ||= ranges[0]?.[0] !== 0;
        names.set(scriptId, name);
        if (!desk.hasScript(name)) {
          if (!isDebugging) ask('Debugger.enable');
          isDebugging = true;
          desk.putScript(name, { path, source: sourceOf(scriptId) });
        }
        taken.scripts[name] = [...(taken.scripts[name] ?? []), ...ranges];
        taken.paths.add(path);
      }
      if (isDebugging) ask('Debugger.disable');
      return taken;
    },
  };
}

/**
 * V8 has one set of counters, and whoever reads them resets them. Jest's own coverage asks right
 * after each of our takes, so it gets the same answer.
 */
function answerOthers(own: Session, latest: () => Profiler.ScriptCoverage[]): void {
  Session.prototype.post = new Proxy(Session.prototype.post, {
    apply(post, session, given) {
      const isForCoverage = /^Profiler\.(enable|disable|\w+PreciseCoverage)$/.test(given[0]);
      if (session === own || !isForCoverage) return Reflect.apply(post, session, given);
      const callback = given.at(-1);
      if (typeof callback === 'function') callback(null, { result: latest() });
      return undefined;
    },
  });
}

/** Vite adds a query to the parts of a component. */
function pathOf(url: string): string {
  try {
    const path = url.startsWith('file://') ? fileURLToPath(url) : url;
    return normalize(path.replace(/\?[^/]*$/, ''));
  } catch {
    return '';
  }
}
