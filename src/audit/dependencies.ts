import { childOf, foldersUpFrom, isInside } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadInstalled } from '../map/installed.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';

export interface ListedDependency {
  name: string;
  constraint: string;
  isDev: boolean;
  path: string;
  line: number;
  /** Null where no lockfile has it. */
  licence: string | null;
}

export async function listDependencies(context: AuditContext): Promise<ListedDependency[]> {
  const { licences } = await loadInstalled(context.project);
  return context.survey.units
    .filter(
      ({ isProduct, folder }) =>
        isProduct && (context.isAsked(childOf(folder, '.')) || isInside(folder, context.folder)),
    )
    .flatMap(({ dependencies, manifest, folder, lineOfDependency }) =>
      dependencies.map(({ name, constraint, isDev }) => {
        const licence = [...foldersUpFrom(folder)]
          .map((above) => licences.get(childOf(above, `node_modules/${name}`)))
          .find(Boolean);
        return {
          name,
          constraint: redact(constraint),
          isDev,
          path: manifest,
          line: lineOfDependency(name, isDev),
          licence: licence ?? null,
        };
      }),
    );
}
