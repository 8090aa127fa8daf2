import type { LineEvidence } from '../../base/findings.ts';
import { commonFolder, folderOf, pathWithin } from '../../base/paths.ts';
import { count, formatNumber, someOf } from '../../base/wording.ts';
import { type Edge, takesWholeModule } from '../../code/graph/edges.ts';
import type { Cycle } from '../../code/graph/file-cycles.ts';
import type { PackageCycle } from '../../code/graph/package-cycles.ts';
import type { AdvisedCycle } from '../../loading/cut.ts';
import type { Cut } from '../../loading/cut-plan.ts';
import type { Problem } from '../rule.ts';

type Wording = Pick<Problem, 'message' | 'evidence' | 'hint'>;

const STEPS_NAMED = 6;
const LONGEST_ROUTE = 70;

export function citeImport({ from, line, names, specifier }: Edge, isAdded = false): LineEvidence {
  const what =
    names.length === 0 || names.includes('*') || names.join() === 'default'
      ? specifier
      : someOf(names, 3);
  return { path: from, line, detail: `imports ${what}${isAdded ? ' (added by this change)' : ''}` };
}

/**
 * Without the folder that they share, where they would not fit a line. The evidence has them whole.
 */
function shortened(paths: string[]): string[] {
  if (paths.slice(0, STEPS_NAMED).join(' → ').length < LONGEST_ROUTE) return paths;
  const shared = paths.reduce(commonFolder, folderOf(paths[0] ?? ''));
  return paths.map((path) => pathWithin(shared, path));
}

function route(stops: string[]): string {
  const shown =
    stops.length > STEPS_NAMED
      ? [...stops.slice(0, STEPS_NAMED - 1), `${formatNumber(stops.length - STEPS_NAMED + 1)} more`]
      : stops;
  return [...shown, stops[0]].join(' → ');
}

export function cycleWording(
  cycle: Cycle | AdvisedCycle,
  added: ReadonlySet<Edge> = new Set(),
): Wording {
  const { files, loop, cut } = cycle;
  const size = files.length > loop.length ? `, in a group of ${count(files.length, 'file')}` : '';
  return {
    message: route(shortened(loop.map(({ from }) => from))) + size,
    evidence: loop.map((edge) => citeImport(edge, added.has(edge))),
    hint:
      'cuts' in cycle
        ? cutAdvice(cycle)
        : `Cheapest cut: ${cutWording({ edge: cut, need: 'unknown' })}.`,
  };
}

function cutAdvice({ cuts, filesLeft }: AdvisedCycle): string {
  const steps = cuts.map(
    (cut, at) => `${at === 0 ? 'Cheapest cut:' : 'Also cut'} ${cutWording(cut)}.`,
  );
  const rest = filesLeft > 0 ? [`Other loops then still hold ${count(filesLeft, 'file')}.`] : [];
  return [...steps, ...rest].join(' ');
}

function cutWording({ edge, need }: Cut): string {
  const names = edge.names.length === 0 ? 'no value from it' : count(edge.names.length, 'name');
  const used = takesWholeModule(edge) ? 'the whole module' : names;
  // One statement of Python can import several modules.
  const module = edge.names.includes('*') ? `\`${edge.specifier}\`` : 'it';
  const advice: Record<Cut['need'], string> = {
    types: `which uses ${used}: make it an \`import type\``,
    annotations: `which only annotations use: import ${module} under \`if TYPE_CHECKING:\`, and quote them`,
    movable: `which nothing needs on load: import ${module} in the functions that use it`,
    functions: `which uses ${used}, but not on load: move what it needs into a file outside the cycle, or pass that in as an argument`,
    unknown: `which uses ${used}`,
    load: `which uses ${used} and cannot be deferred: move what it needs into a file outside the cycle`,
  };
  return `${edge.from}:L${edge.line}, ${advice[need]}`;
}

export function packageCycleWording({ packages, loop, cut }: PackageCycle): Wording {
  const size =
    packages.length > loop.length ? `, in a group of ${count(packages.length, 'package')}` : '';
  const imports = loop.find(({ from }) => from === cut.from)?.imports ?? 0;
  return {
    message: route(loop.map(({ from }) => from)) + size,
    evidence: loop.map(({ example }) => citeImport(example)),
    hint: `Cheapest cut: ${cut.from} → ${cut.to}, which is ${count(imports, 'import')}.`,
  };
}
