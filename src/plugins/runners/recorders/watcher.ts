import type { Desk } from './desk.ts';
import { watchSideEffects } from './side-effects.ts';
import { FOLDER_VARIABLE, type Sight } from './take.ts';
import { startCoverage } from './v8-coverage.ts';

/** Starts to watch this process. Each call of the result gives what happened since the last. */
export function startWatching(desk: Desk): () => Sight {
  // What a test starts from here on is no test of this suite.
  delete process.env[FOLDER_VARIABLE];
  const coverage = startCoverage(desk);
  const effects = watchSideEffects(desk);
  return () => {
    const { scripts, paths, usesOldScripts } = coverage.take();
    const sight: Sight = {
      scripts,
      read: [...effects.read].filter((path) => !paths.has(path)),
      listed: [...effects.listed],
      sharesModules: usesOldScripts,
      gap: effects.startedOthers ? 'starts a process or a thread' : undefined,
    };
    effects.read.clear();
    effects.listed.clear();
    effects.startedOthers = false;
    return sight;
  };
}
