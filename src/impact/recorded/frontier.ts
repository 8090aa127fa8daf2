import { append } from '../../base/collections.ts';
import type { Links } from '../../code/links.ts';
import { loadFunctions } from '../../code/symbols.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { FileFunctions, FunctionFacts } from '../../plugins/languages/functions.ts';
import type { Project } from '../../project/project.ts';
import type { RecordedFunction } from '../../recording/recording.ts';
import type { Reach } from '../reach.ts';
import { leadingTo } from '../spread.ts';
import { type Step, usesBetween } from '../step.ts';
import type { ChangedFunction, ChangedFunctions } from './changed-functions.ts';
import { type Known, recordedAround } from './known.ts';
import { functionsAt } from './places.ts';

/** A function through which alone a change can show, with the tests that ran it. */
export interface Gate {
  path: string;
  name: string;
  line: number;
  recorded: RecordedFunction;
}

/**
 * A change is followed by name only as far as the first function that the recording knows. From
 * there on, the recording says who gets to it.
 */
export interface Frontier {
  gates: Gate[];
  /** The steps before any gate, for which the code's answer stands. */
  open: Step[];
}

export async function findFrontier(
  head: Project,
  reach: Reach,
  known: Known,
  changed: ReadonlyMap<string, ChangedFunctions>,
): Promise<Frontier> {
  const gates = [...changed].flatMap(([path, file]) =>
    file.all.flatMap((pair) => gateOfEdit(known, path, file, pair) ?? []),
  );
  const running = leadingTo(reach.steps.filter(({ wave }) => wave === 'runtime'));
  const successors = new Map<Step, Step[]>();
  for (const step of running) for (const source of step.sources) append(successors, source, step);

  const starts = [...running].filter(({ previous, sources }) => !previous || sources.length === 0);
  const open = new Set(starts.filter((step) => !isRecordedEdit(step, reach, known, changed)));
  // One round for each use on the way, so that the files of a round are read together.
  for (let round = [...open]; round.length > 0; ) {
    const moves = round.flatMap((source) =>
      (successors.get(source) ?? []).map((step) => ({ source, step })),
    );
    const measured = moves.flatMap(({ step }) =>
      step.kind === 'declaration' && known.files.get(step.path)?.functions ? step.path : [],
    );
    const tables = await loadFunctions(head, new Set(measured));
    round = [];
    for (const { source, step } of moves) {
      const table = step.kind === 'declaration' && tables.get(step.path);
      const found = table ? gatesOfUse(step, source, table, reach.links, known) : undefined;
      gates.push(...(found ?? []));
      if (open.has(step) || found?.every(({ recorded }) => !recorded.isShared)) continue;
      open.add(step);
      round.push(step);
    }
  }
  return { gates, open: reach.steps.filter((step) => step.wave === 'type' || open.has(step)) };
}

function gateOfEdit(
  known: Known,
  path: string,
  file: ChangedFunctions,
  { before, after }: ChangedFunction,
): Gate | undefined {
  const recordedFile = known.files.get(path);
  const recorded =
    (before && recordedAround(recordedFile, file.before, before)) ??
    (after && recordedAround(recordedFile, file.after, after));
  const { name = '', line = 1 } = after ?? before ?? {};
  return recorded && { path, name, line, recorded };
}

/** Whether an edit shows only in the tests that the recording names. */
function isRecordedEdit(
  step: Step,
  { incoming }: Reach,
  known: Known,
  changed: ReadonlyMap<string, ChangedFunctions>,
): boolean {
  const { path, kind, name, method } = step;
  if (!dialectOf(path)) {
    // A cache serves later tests in one process, and a compiler reads what a stylesheet includes.
    const readers = known.files.get(path)?.readBy?.map((at) => known.recording.tests[at]) ?? [];
    const isOnlyRead = incoming.edgesInto(path).every(({ from }) => dialectOf(from));
    return isOnlyRead && readers.length > 0 && !readers.some((test) => test?.sharesModules);
  }
  const file = changed.get(path);
  if (!file || kind !== 'declaration') return false;
  const member = method === undefined ? name : `${name}.${method}`;
  const ofMember = (item: FunctionFacts | undefined): boolean =>
    item?.name === member || item?.name.startsWith(`${member}.`) === true;
  const isMember =
    method !== undefined || !Object.hasOwn({ ...file.before.shells, ...file.after.shells }, name);
  const edits = isMember
    ? file.all.filter(({ before, after }) => ofMember(before ?? after))
    : file.within(name);
  const isSeen = (pair: ChangedFunction): boolean => {
    const gate = gateOfEdit(known, path, file, pair);
    return gate !== undefined && !gate.recorded.isShared;
  };
  return edits !== undefined && edits.length > 0 && edits.every(isSeen);
}

/** Undefined unless every use that leads from `source` to `step` lies in a recorded function. */
function gatesOfUse(
  step: Step,
  source: Step,
  table: FileFunctions,
  links: Links,
  known: Known,
): Gate[] | undefined {
  const { path } = step;
  const uses = usesBetween(step, source, links);
  const holders = uses.map((use) => functionsAt(table, use));
  if (source.method !== undefined && uses.length === 0)
    holders.push(callersOfMethod(step, source.method, table, links));
  const gates = holders.flat().map((holder) => {
    const recorded = holder && recordedAround(known.files.get(path), table, holder);
    return recorded && { path, name: holder.name, line: holder.line, recorded };
  });
  return gates.length > 0 && gates.every((gate) => gate !== undefined) ? gates : undefined;
}

/** Undefined where the top level may call it too. */
function callersOfMethod(
  step: Step,
  method: string,
  table: FileFunctions,
  links: Links,
): FunctionFacts[] | undefined {
  if (table.topLevel.mentions.includes(method)) return undefined;
  const ranges =
    links
      .symbolsOf(step.path)
      ?.declarations.filter(({ name }) => name === step.name)
      .flatMap((item) => item.ranges) ?? [];
  const callers = table.functions.filter(
    ({ line, mentions }) =>
      mentions.includes(method) && ranges.some(([first, last]) => first <= line && line <= last),
  );
  return callers.length > 0 ? callers : undefined;
}
