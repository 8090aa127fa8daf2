import { childOf, folderOf } from '../base/paths.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Consumer, Links } from '../code/links.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { Use } from '../plugins/languages/symbols.ts';
import { EFFECTS, isParentPackages } from '../plugins/languages/symbols.ts';
import type { FindCallers } from './methods.ts';
import type { Step } from './step.ts';
import { WHOLE_FILE } from './step.ts';

// Where a change goes from one place.

export function stepsToCallers(step: Step, callersOf?: FindCallers): Step[] | undefined {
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

export function* stepsAfter(links: Links, step: Step): Generator<Step> {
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
  // Python asks this function of a module for every name that the module lacks.
  const has = (wanted: string): boolean =>
    symbols.exports.some((item) => item.name === wanted) ||
    ['.py', '/__init__.py'].some(
      (ending) => links.importersOf(childOf(folderOf(path), wanted + ending)).length > 0,
    );
  if (name === '__getattr__')
    return (use) => use.name === name || (use.name !== '' && !has(use.name));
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
