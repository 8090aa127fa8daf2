import type { Wave } from '../change/edits.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Consumer, Links } from '../code/links.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { EFFECTS, isParentPackages, type Use } from '../plugins/languages/symbols.ts';
import type { FindCallers } from './methods.ts';

/** Stands for every export of a file, and for loading it. */
export const WHOLE_FILE = '*';

/** One place that a change has reached. */
export interface Step {
  path: string;
  kind: Consumer['kind'];
  name: string;
  /**
   * Where the name is a whole module or a plain object: the one name within it that was reached.
   */
  member?: string | undefined;
  /** Where the name is a class: the one method that was reached. */
  method?: string | undefined;
  /** Set where it calls the previous step as its file loads. */
  runsOnLoad?: boolean;
  wave: Wave;
  /** The line of the use that led here, or of the change itself. */
  line: number;
  /** How many files lie on the way. One that merely passes a name on does not count. */
  distance: number;
  /** How many declarations lie on the way. */
  hops: number;
  /**
   * Set where the change ends: a type that is used inside a function does not alter that function's
   * own.
   */
  isEnd?: boolean;
  previous?: Step;
  /** Every step that leads here, the first of them being `previous`. */
  sources: Step[];
}

export type Seed = Pick<Step, 'path' | 'kind' | 'name' | 'wave' | 'line'> &
  Partial<Pick<Step, 'member' | 'method' | 'distance' | 'hops' | 'isEnd' | 'previous'>>;

/**
 * Follows the uses of changed names, nearest first: by distance, and within one distance by hops.
 * Each place is visited once for each wave, so the cost is linear in the uses that are reached.
 * Without `callersOf`, a method leads to every user of its class.
 */
export function spread(
  links: Links,
  seeds: readonly Seed[],
  follows: (step: Step) => boolean = () => true,
  callersOf?: FindCallers,
): Step[] {
  const visited = new Map<string, Step>();
  const queues: Step[][][] = [];
  const enqueue = (step: Step): void => {
    queues[step.distance] ??= [];
    const byHops = queues[step.distance] as Step[][];
    byHops[step.hops] ??= [];
    byHops[step.hops]?.push(step);
  };
  for (const seed of seeds)
    enqueue({ distance: 0, hops: 0, ...seed, sources: seed.previous ? [seed.previous] : [] });

  // Arrays that grow while they are read are the queue: a step only ever adds others at or after
  // its own place.
  for (const byHops of queues) {
    for (const steps of byHops ?? []) {
      for (const step of steps ?? []) {
        const key = keyOf(step);
        const known = visited.get(key);
        if (known) {
          known.sources.push(...step.sources);
          known.runsOnLoad ||= step.runsOnLoad === true;
        } else {
          visited.set(key, step);
          if (!step.isEnd && follows(step))
            for (const next of stepsToCallers(step, callersOf) ?? stepsAfter(links, step))
              enqueue(next);
        }
      }
    }
  }
  return [...visited.values()];
}

function keyOf({ path, kind, name, member, method, wave, isEnd = false }: Step): string {
  return [path, kind, name, member, method, wave, isEnd].join('\0');
}

function stepsToCallers(step: Step, callersOf?: FindCallers): Step[] | undefined {
  if (step.method === undefined || step.wave !== 'runtime') return undefined;
  return callersOf?.(step.path, step.name, step.method)?.map(({ path, declaration, access }) => ({
    path,
    kind: 'declaration',
    name: declaration.name,
    method: access.inMethod,
    wave: 'runtime',
    line: access.line,
    distance: step.distance + Number(path !== step.path),
    hops: step.hops + 1,
    previous: step,
    sources: [step],
  }));
}

function* stepsAfter(links: Links, step: Step): Generator<Step> {
  const { path, kind, name, wave } = step;
  const to = (target: string, consumer: Consumer, named = consumer.name, member?: string): Step => {
    const isUse = consumer.kind === 'declaration';
    return {
      path: target,
      kind: consumer.kind,
      name: named,
      member: isUse ? consumer.use.within : member,
      method: isUse && wave === 'runtime' ? consumer.use.inMethod : undefined,
      runsOnLoad: isUse && consumer.use.onLoad === 'called',
      wave,
      line: consumer.use.line,
      distance: step.distance + Number(isUse && kind === 'export'),
      hops: step.hops + Number(isUse),
      isEnd:
        wave === 'type' && isUse && (consumer.use.inBody === true || consumer.name === EFFECTS),
      previous: step,
      sources: [step],
    };
  };
  const carries = ({ asType }: Use): boolean => wave === 'type' || !asType;

  if (kind === 'declaration') {
    if (name === EFFECTS || (wave === 'runtime' && isOnlyRegistered(links, step)))
      yield {
        ...step,
        kind: 'export',
        name: WHOLE_FILE,
        member: undefined,
        method: undefined,
        runsOnLoad: false,
        previous: step,
        sources: [step],
      };
    for (const consumer of links.localUsers(path, name)) {
      if (carries(consumer.use) && takesMember(consumer.use, step))
        yield to(path, consumer, consumer.name, step.member);
    }
    return;
  }

  const takes = takerOf(links, step);
  for (const edge of links.importersOf(path)) {
    const { from } = edge;
    for (const consumer of links.usersOf(edge)) {
      if (!carries(consumer.use) || !takes(consumer.use)) continue;
      if (consumer.kind === 'declaration') yield to(from, consumer);
      else if (consumer.name !== '*')
        yield to(
          from,
          consumer,
          consumer.name,
          consumer.use.name === '*' && name !== WHOLE_FILE ? name : step.member,
        );
      else
        for (const passed of namesPassedOn(links, step, from))
          yield to(from, consumer, passed, step.member);
    }
  }
}

/**
 * A declaration that no code of the product names is there for the decorator or the base that got
 * it. So all that load its file may run it.
 */
function isOnlyRegistered(links: Links, { path, name }: Step): boolean {
  const own = links.symbolsOf(path)?.declarations.find((item) => item.name === name);
  const isLoadedForEffects = (edge: Edge): boolean =>
    links.usersOf(edge).some(({ use }) => use.name === '' && !isParentPackages(use.specifier));
  // A base can keep a list of its subclasses.
  const isListed = own?.ofClass?.bases.length && links.importersOf(path).some(isLoadedForEffects);
  if (!own?.isHandedOver && !isListed) return false;
  const local = links.localUsers(path, name);
  const offered = local.flatMap((user) => (user.kind === 'export' ? user.name : []));
  const isNamedBy = (edge: Edge): boolean =>
    (isTestCode(path) || !isTestCode(edge.from)) &&
    links.usersOf(edge).some((user) => user.name === '*' || offered.includes(user.use.name));
  return local.length === offered.length && !links.importersOf(path).some(isNamedBy);
}

function takesMember(use: Use, { member }: Step): boolean {
  return member === undefined || use.member === undefined || use.member === member;
}

/** Whether a use of the file takes the export that `step` has reached. */
function takerOf(links: Links, step: Step): (use: Use) => boolean {
  const { path, name } = step;
  const symbols = links.symbolsOf(path);
  if (name === WHOLE_FILE || !symbols) return () => true;
  const isTheModule = name === 'default' && symbols.exportsOneValue;
  const lacksDefault = !symbols.exports.some((item) => item.name === 'default');
  return (use) => {
    if (use.name === name) return takesMember(use, step);
    // The default import of a CommonJS module is the whole of its exports.
    if (use.name === 'default' && lacksDefault)
      return use.member === undefined || use.member === name;
    return use.name === '*' || (isTheModule === true && use.name !== '');
  };
}

/**
 * What `export *` in `barrel` passes on: not the default, and no name that the barrel exports
 * itself.
 */
function namesPassedOn(links: Links, { path, name }: Step, barrel: string): string[] {
  const {
    exports = [],
    mayExportMore,
    exportsOneValue,
  } = links.symbolsOf(path) ?? { mayExportMore: true };
  const isUnlisted = mayExportMore || exportsOneValue || exports.some((item) => item.name === '*');
  if ((name === WHOLE_FILE && isUnlisted) || (name === 'default' && exportsOneValue))
    return [WHOLE_FILE];
  const own = new Set(links.symbolsOf(barrel)?.exports.map((item) => item.name));
  return (name === WHOLE_FILE ? exports.map((item) => item.name) : [name]).filter(
    (passed) => passed !== 'default' && !own.has(passed),
  );
}

/** The steps from which any of `ends` is reached. */
export function leadingTo(ends: Iterable<Step>): Set<Step> {
  const leading = new Set(ends);
  for (const step of leading) for (const source of step.sources) leading.add(source);
  return leading;
}
