import { count } from '../../base/wording.ts';
import { wires } from '../../map/modules.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { citeImport } from '../../rules/shared/import-wording.ts';

import type { Statement } from './statement.ts';

const MOST_WIRES = 12;
const LEAST_IMPORTS = 3;

export function wiring(context: AuditContext): Statement[] {
  return wires(context)
    .filter(
      ({ edges }) =>
        edges.length >= LEAST_IMPORTS &&
        edges.some(({ from, to }) => [from, to].some(context.isAsked)),
    )
    .slice(0, MOST_WIRES)
    .map(({ from, to, edges }) => ({
      text: `${from} uses ${to} in ${count(edges.length, 'import')}.`,
      proofs: edges.slice(0, 1).map((edge) => citeImport(edge)),
    }));
}
