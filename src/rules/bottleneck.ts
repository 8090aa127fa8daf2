import type { Edge } from '../code/graph/edges.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Rule } from './rule.ts';
import { citeImport } from './shared/import-wording.ts';
import { risk } from './shared/risk.ts';

const LEAST = { importers: 12, imports: 12, complexity: 50 };

export const rule: Rule = {
  audit({ graph, product, incoming, outgoing }) {
    /** One edge for each file of the product at that end, of those that take a value. */
    const running = (edges: Edge[] | undefined, end: 'from' | 'to'): Edge[] => {
      const counted = edges?.filter(
        (edge) => edge.kind !== 'type' && edge.names.length > 0 && product.has(edge[end]),
      );
      return [...new Map(counted?.map((edge) => [edge[end], edge])).values()];
    };
    return [...product].flatMap((path) => {
      // Where imports name folders, nothing shows which file of one is used.
      if (languageOf(path)?.importsFolders) return [];
      const users = running(incoming.get(path), 'from');
      const used = running(outgoing.get(path), 'to');
      const complexity = graph.sources.files.get(path)?.complexity ?? 0;
      if (
        users.length < LEAST.importers ||
        used.length < LEAST.imports ||
        complexity < LEAST.complexity
      )
        return [];

      const figures = `has complexity ${complexity}, uses ${used.length} files and is used by ${users.length}`;
      const evidence = [...used.slice(0, 1), ...users.slice(0, 3)].map((edge) => citeImport(edge));
      return risk([path], `${path} ${figures}, so many changes pass through it.`, evidence);
    });
  },
};
