import { isRecord, recordOf, textOf } from '../../../base/collections.ts';
import { loadToml } from '../../../base/formats.ts';
import type { Install } from './installs.ts';

/** The `[[package]]` tables of Cargo, Poetry, PDM and uv, without the project's own packages. */
export function packagesInTomlLock(text: string): Install[] {
  const tables = [loadToml().parse(text).package ?? []].flat().map(recordOf);
  return tables
    .filter(({ source }) => !recordOf(source).editable && !recordOf(source).virtual)
    .map((table) => ({
      name: textOf(table.name) ?? '',
      version: JSON.stringify([table.version, table.source]),
      needs: [
        table.dependencies,
        ...Object.values(recordOf(table['optional-dependencies'])),
      ].flatMap(namesIn),
    }));
}

/** A table by name, a list of tables, or a list of texts that start with the name. */
function namesIn(needs: unknown): string[] {
  if (isRecord(needs)) return Object.keys(needs);
  return [needs ?? []]
    .flat()
    .flatMap((need) => textOf(recordOf(need).name) ?? /^[\w.-]+/.exec(String(need))?.[0] ?? []);
}
