import { ToolkitError } from '../base/errors.ts';
import { EDGE_KINDS, type EdgeKind } from '../plugins/languages/facts.ts';

export function checkedKinds(
  kinds: readonly EdgeKind[] | undefined,
  fallback: readonly EdgeKind[],
): EdgeKind[] {
  const unknown = kinds?.length === 0 ? '' : kinds?.find((kind) => !EDGE_KINDS.includes(kind));
  if (unknown === undefined) return [...(kinds ?? fallback)];
  throw new ToolkitError(
    `"${unknown}" is not a kind of import.`,
    `Choose from ${EDGE_KINDS.join(', ')}, as in --kinds load,deferred.`,
  );
}
