import { ToolkitError } from '../base/errors.ts';
import type { BlindSpot } from '../base/findings.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { fullName } from '../code/outlines.ts';
import type { CodeSymbol } from '../code/places.ts';
import { findDefinitions, findRelatedTypes } from '../query/definitions.ts';
import { unseenUses } from '../query/unseen-uses.ts';
import { findUses, inReadingOrder, type Reference, type Searched } from '../query/uses.ts';
import { type Answer, answer, filesAt, type Options } from './answer.ts';

export interface RefsOptions extends Options {
  /** A name, or `Parent.name`. */
  symbol: string;
  /** The file or folder that declares it, where several do. */
  path?: string | undefined;
}

export interface Definition extends CodeSymbol {
  uses: Reference[];
  relatedTypes: CodeSymbol[];
  searched: Searched;
}

export interface RefsResult extends Answer {
  /** Each with its own uses: two symbols of one name are kept apart. */
  definitions: Definition[];
  /** Where further uses may be. */
  blindSpots: BlindSpot[];
}

const MOST_DEFINITIONS = 20;

/** Where a symbol is declared and used. */
export async function refs(options: RefsOptions): Promise<RefsResult> {
  const { symbol, path } = options;
  if (!symbol) throw new ToolkitError('No symbol is named.', 'Write it as `toolkit refs NAME`.');
  return answer(options, async (project) => {
    const all = await findDefinitions(
      project,
      symbol,
      path === undefined ? undefined : filesAt(project, options, path),
    );
    // Overloads and merged declarations share their uses.
    const distinct = [
      ...new Map(
        all.toReversed().map((found) => [`${found.path}\0${fullName(found)}`, found]),
      ).values(),
    ].reverse();
    const definitions: Definition[] = [];
    for (const found of distinct.slice(0, MOST_DEFINITIONS)) {
      const { uses, searched } = await findUses(project, found);
      definitions.push({
        ...found,
        uses: inReadingOrder(uses),
        relatedTypes: await findRelatedTypes(project, found),
        searched,
      });
    }
    const message = `${distinct.length} symbols have this name, and ${MOST_DEFINITIONS} are shown. Choose one with --path.`;
    const { warnings } = await loadGraph(project);
    return {
      definitions,
      blindSpots: await unseenUses(project, definitions),
      warnings: distinct.length > MOST_DEFINITIONS ? [{ message }, ...warnings] : warnings,
    };
  });
}
