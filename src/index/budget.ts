import { countTokens } from '../base/token-count.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { LISTS, type List, renderMarkdown } from './markdown.ts';
import type { Pin } from './schema.ts';
import { blockReader, type WrittenStructure } from './structure.ts';

/** Leaves room for the marker of the user section, and for other tokenizers. */
const MARKDOWN_TOKENS = 1900;
const MANY = 8;
const ROUNDS = 20;
const MANY_ROUTES = 30;
const LAST_IN_AN_APPLICATION: List[] = ['routes', 'catalogue', 'keyFiles', 'cochange', 'recent'];

/**
 * For each list: how many rows the pin keeps, how many the page shows at most, and how many it
 * gains in each round. Folders say best where to change something, so they gain most.
 */
const ROWS: Record<List, [kept: number, shown: number, pace: number]> = {
  folders: [48, 48, 5],
  packages: [Infinity, 20, 2],
  features: [20, 12, 1],
  commands: [20, 4, 0.5],
  entryPoints: [20, 10, 0.8],
  models: [40, 30, 2],
  jobs: [40, 15, 0.8],
  services: [20, 10, 0.4],
  routes: [20, 8, 0.2],
  modules: [24, 10, 0.5],
  tests: [20, 4, 0.3],
  catalogue: [20, 7, 0.25],
  environment: [40, 20, 0.8],
  keyFiles: [12, 10, 0.25],
  hotspots: [10, 8, 0.25],
  cochange: [10, 5, 0.12],
  cycles: [10, 3, 0.15],
  recent: [10, 3, 0.1],
};

/** Keeps what is worth tracking, and notes how long each list was. */
export function cutToSize(pin: Pin): Pin {
  const lengths = Object.fromEntries(LISTS.map((list) => [list, pin[list]?.length ?? 0]));
  const cut = Object.fromEntries(LISTS.map((list) => [list, pin[list]?.slice(0, ROWS[list][0])]));
  const routes = pin.routes.reduce((sum, file) => sum + file.routes, 0);
  return { ...pin, ...cut, lengths: { ...lengths, cycles: pin.totals.cycles, allRoutes: routes } };
}

/**
 * Adds rows to each list in turn while the page fits, so that long paths in one starve no other.
 */
export function fitToBudget(pin: Pin, structure: WrittenStructure): Pin {
  const size = (shown: Pin['shown']): number =>
    countTokens(renderMarkdown({ ...pin, shown }, structure, blockReader(structure)));
  // Beside many examples and fixtures, only the product's own are worth a row.
  const ofProduct = (paths: string[]): number =>
    paths.length > MANY
      ? paths.filter((path) => isProduct(`${path}/`.replace(/^\.\//, ''))).length || paths.length
      : paths.length;
  const worthShowing: Partial<Record<List, number>> = {
    packages: ofProduct(pin.packages.map(({ path }) => path)),
    cycles: ofProduct(pin.cycles.map(({ loop }) => loop[0] ?? '')),
  };
  let shown: Pin['shown'] = Object.fromEntries(LISTS.map((list) => [list, 0]));
  // One row of these tells a newcomer to an application less than one more folder does.
  const isLarge = (pin.lengths?.allRoutes ?? 0) > MANY_ROUTES;
  const waits = (list: List): boolean => isLarge && LAST_IN_AN_APPLICATION.includes(list);
  const full = new Set<List>();
  for (let round = 1; round <= ROUNDS + 1; round++) {
    for (const list of LISTS) {
      const [, most, pace] = ROWS[list];
      const due = Math.min(
        most,
        worthShowing[list] ?? pin[list]?.length ?? 0,
        round > ROUNDS ? Infinity : waits(list) ? 0 : Math.floor(round * pace + 0.5),
      );
      for (let rows = (shown[list] ?? 0) + 1; rows <= due && !full.has(list); rows++) {
        const longer = { ...shown, [list]: rows };
        if (size(longer) <= MARKDOWN_TOKENS) shown = longer;
        else full.add(list);
      }
    }
  }
  return { ...pin, shown, tokens: { markdown: size(shown) } };
}
