import type { Desk } from './desk.ts';
import { watchSideEffects } from './side-effects.ts';
import { FOLDER_VARIABLE, type Sight } from './take.ts';
import { startCoverage } from './v8-coverage.ts';

/** Starts to watch this process. Each call of the result gives what happened since the last. */
export function startWatching(desk: Desk, isIsolated: boolean): () => Sight {
  // What a test starts from here on is no test of this suite.
  delete process.env[FOLDER_VARIABLE];
  const takeCoverage = startCoverage(desk, isIsolated);
  const effects = watchSideEffects(desk);
  return () => {
    const { scripts, asText, usesOldScripts, isComplete } = takeCoverage();
    const sight: Sight = {
      scripts,
      read: [...effects.read, ...asText],
      listed: [...effects.listed],
      sharesModules: usesOldScripts,
      gap: effects.startedOthers
        ? 'starts a process or a thread'
        : isComplete
          ? undefined
          : 'V8 did not report all of its code',
    };
    effects.read.clear();
    effects.listed.clear();
    effects.startedOthers = false;
    return sight;
  };
}
