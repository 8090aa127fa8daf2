// The options that decide what is imported unasked, as the evaluator of constants finds them.

import { toData } from '../constants/data.ts';
import { type Evaluation, isGivingUp } from '../constants/evaluation.ts';
import { defaultExportOf } from '../constants/modules.ts';
import { configIn } from '../constants/tool-library.ts';
import { Choice, Fields, type Place, Unknown, type Value } from '../constants/value.ts';
import { writtenAt } from '../settings/config.ts';
import type { Options, PluginCall } from './registry.ts';

const NUXT_KEYS = [
  ...['srcDir', 'serverDir', 'dir', 'extends'],
  ...['imports', 'components', 'pinia', 'nitro'],
];
/** As in `unplugin-auto-import/vite()` and `unplugin-auto-import.webpack()`. */
const PLUGIN_CALL = /^(unplugin-auto-import|unplugin-vue-components)([./]\w+)?\(\)$/;
const DEEPEST_HOOK = 6;

export function nuxtOptions(path: string, evaluation: Evaluation): Options {
  const options: Options = {};
  untilLimit(() => {
    const config = configIn(defaultExportOf(path, evaluation), { path, line: 1 });
    for (const key of NUXT_KEYS) options[key] = toData(writtenAt(config, key), evaluation);
  });
  return options;
}

/** For a bundler's config, or a file that sets up plugins for one. */
export function pluginCalls(path: string, evaluation: Evaluation): PluginCall[] {
  const { stepsLeft } = evaluation;
  untilLimit(() => {
    defaultExportOf(path, evaluation);
    callFunctionsIn(evaluation.modules.get(path)?.get('exports'), { path, line: 1 });
  });
  // The calls that were made before a limit was reached still count.
  evaluation.stepsLeft = stepsLeft;
  const calls: PluginCall[] = [];
  untilLimit(() => {
    for (const { origin, args } of evaluation.unknownCalls) {
      const plugin = PLUGIN_CALL.exec(origin)?.[1];
      if (plugin) calls.push({ plugin, options: toData(args[0], evaluation) });
    }
  });
  return calls;
}

/** Plugins are often added in a hook, or in a function that another file calls. */
function callFunctionsIn(exported: Value, at: Place): void {
  const seen = new Set<Value>();
  const partsOf = (value: Value): Value[] => {
    if (seen.has(value)) return [];
    seen.add(value);
    if (typeof value === 'function') return [value([new Unknown(at), new Unknown(at)], at)];
    if (value instanceof Fields) return [...value].map(([, part]) => part);
    if (value instanceof Choice) return value.options;
    if (value instanceof Unknown) return value.args;
    return Array.isArray(value) ? value : [];
  };
  let level = [exported];
  for (let depth = 0; depth <= DEEPEST_HOOK; depth++) level = level.flatMap(partsOf);
}

function untilLimit(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!isGivingUp(error)) throw error;
  }
}
