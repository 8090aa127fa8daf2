// For the frameworks in which a file serves the route that its path spells.

import type { ExportFact } from '../../languages/facts.ts';
import type { PlacedRoute } from './found.ts';
import { METHODS } from './http.ts';

/** A `(group)` only arranges the files. */
export function isGroup(folder: string): boolean {
  return folder.startsWith('(') && folder.endsWith(')');
}

export function exportedMethods(route: string, exports: readonly ExportFact[]): PlacedRoute[] {
  return exports.flatMap(({ name, line }) => {
    const method =
      name === 'fallback' || name === 'ALL' ? 'ALL' : METHODS.find((known) => known === name);
    return method ? { method, route, line, handler: name } : [];
  });
}
