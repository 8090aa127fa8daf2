import {
  type PathConditions,
  type PathConditionsMap,
  resolveExports,
  resolveImports,
} from 'resolve-pkg-maps';
import { isRecord, recordOf, stringsIn } from '../../../../base/collections.ts';
import type { Manifest } from '../../../ecosystems/npm/packages.ts';

/**
 * What a manifest offers for one request, each list in order of preference and as the manifest
 * writes it.
 */
export interface Offers {
  /** What Node or a bundler would load. */
  runtime: string[];
  /** What it offers under other conditions, such as `source` or `development`. */
  other: string[];
  types: string[];
}

export function offeredByPackage(
  manifest: Manifest,
  subpath: string,
  conditions: readonly string[],
): Offers {
  const { exports, main, module, source, svelte, browser, types, typings } = manifest;
  if (exports !== undefined && exports !== null) {
    return offeredByMap(exports, conditions, (active) =>
      resolveExports(exports as PathConditions, subpath, active),
    );
  }
  if (subpath !== '') return { runtime: [`./${subpath}`], other: [], types: [] };
  const local = (values: unknown[]): string[] => stringsIn(values).map((path) => `./${path}`);
  return {
    runtime: local([main ?? module, '.']),
    other: local([source, svelte, module, browser]),
    types: local([types, typings]),
  };
}

export function offeredByImports(
  manifest: Manifest,
  specifier: string,
  conditions: readonly string[],
): Offers {
  const imports = recordOf(manifest.imports) as PathConditionsMap;
  return offeredByMap(imports, conditions, (active) => resolveImports(imports, specifier, active));
}

function offeredByMap(
  map: unknown,
  conditions: readonly string[],
  match: (active: string[]) => string[],
): Offers {
  const under = (...active: string[]): string[] => {
    try {
      return match(active);
    } catch {
      // The map has no such entry, blocks it, or is malformed.
      return [];
    }
  };
  const others = [...conditionNames(map)].filter(
    (name) => name !== 'types' && !conditions.includes(name),
  );
  return {
    // Node sets `module-sync`, and TypeScript does not.
    runtime: under('module-sync', ...conditions),
    other: others.flatMap((name) => under(name, ...conditions)),
    types: under('types', ...conditions),
  };
}

function conditionNames(map: unknown, names = new Set<string>()): Set<string> {
  if (!isRecord(map) && !Array.isArray(map)) return names;
  for (const [key, value] of Object.entries(map)) {
    if (!/^[.#\d]/.test(key)) names.add(key);
    conditionNames(value, names);
  }
  return names;
}
