import { readSource } from '../../code/parsers/read.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import {
  binds,
  isNamedAfter,
  parameterAt,
  parameterNamed,
  stillBinds,
  type Target,
} from '../../plugins/languages/breaks.ts';
import type { Mention, Mentions, Passed } from '../../plugins/languages/mentions.ts';
import type { Parameter, Shape, Signature } from '../../plugins/languages/shapes.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import type { Project } from '../../project/project.ts';
import type { Candidate, Place, Search } from './candidates.ts';
import { stillTakes } from './fits.ts';

/** Finds who is hurt from what each file says by itself, where there is no type checker. */
export async function checkMentions(
  project: Project,
  searches: readonly Search[],
): Promise<Map<Target, Place[]>> {
  if (searches.length === 0) return new Map();
  const paths = new Set(searches.flatMap(({ candidates }) => candidates.map(({ path }) => path)));
  const entries = [...paths].flatMap((path) => project.snapshot.entries.get(path) ?? []);
  const files = await deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<Mentions>('mentions', 200),
    variant: ({ path }) => dialectOf(path) ?? '',
    prepare: () => (content, language) => readSource({ read: 'mentions', language, content }),
  });
  const placesIn = (candidate: Candidate, target: Target): Place[] => {
    const file = files.get(candidate.path);
    const lines = file ? hurtLines(file, candidate, target) : [];
    return lines.map((line) => ({ path: candidate.path, line }));
  };
  return new Map(
    searches.map(({ target, candidates }) => [
      target,
      candidates.flatMap((candidate) => placesIn(candidate, target)),
    ]),
  );
}

function hurtLines(file: Mentions, { lines, isImporter }: Candidate, target: Target): number[] {
  const { member, isConstructor, symbol } = target;
  const originalOf = (chain: string): string =>
    Object.hasOwn(file.imported, chain) ? (file.imported[chain] ?? '') : lastOf(chain);
  // A subclass in this file has the member too, unless it has one of its own.
  const heirs = new Set<string>();
  const isNamesake = (chain: string): boolean =>
    !Object.hasOwn(file.imported, chain) && file.classes.some(({ name }) => name === chain);
  const isOwner = (chain: string): boolean =>
    heirs.has(chain) || (isImporter && originalOf(chain) === symbol && !isNamesake(chain));
  const bare = file.classes.filter(({ name, bases, members }) => {
    const inherits = bases.some(isOwner) && !members.includes(member ?? '');
    if (inherits) heirs.add(name);
    return inherits;
  });
  if (target.harms.includes('building')) return bare.map(({ line }) => line);

  const isOnOwner = ({ chain, receivers }: Mention): boolean => {
    if (lastOf(chain) !== member || !chain.includes('.')) return false;
    const receiver = chain.slice(0, chain.lastIndexOf('.'));
    if (isOwner(receiver) || receivers.some(isOwner)) return true;
    // `os.path` is no `Path`, though `self.path` may be.
    const isOfOthers = receiver.includes('.') && !receiver.startsWith('self.');
    if (receivers.some(isClass) || isOfOthers) return false;
    return [receiver, ...receivers].some((name) => isNamedAfter(name.replace('()', ''), symbol));
  };
  const isOfTarget = (mention: Mention): boolean => {
    if (member === undefined) return lines.includes(mention.line) && isOwner(mention.chain);
    if (!isConstructor) return isOnOwner(mention);
    return isOwner(mention.chain) || isOnOwner(mention);
  };
  return file.mentions
    .filter(
      (mention) => isOfTarget(mention) && isHurt(withoutSelf(mention, target, isOwner), target),
    )
    .map(({ line }) => line);
}

function lastOf(chain: string): string {
  return chain.slice(chain.lastIndexOf('.') + 1);
}

/** By convention. Anything else that is called is a function, whose result may be anything. */
function isClass(chain: string): boolean {
  const first = lastOf(chain).charAt(0);
  return first !== first.toLowerCase();
}

/** `Oven.__init__(self, 1)` passes the receiver as its first argument. */
function withoutSelf(
  mention: Mention,
  target: Target,
  isOwner: (chain: string) => boolean,
): Mention {
  const { chain, call } = mention;
  if (!call?.startsWithSelf || !chain.endsWith(`.${target.member}`)) return mention;
  if (!isOwner(chain.slice(0, chain.lastIndexOf('.')))) return mention;
  return { ...mention, call: { ...call, positional: call.positional.slice(1) } };
}

function isHurt({ call, outcome, isAssigned }: Mention, target: Target): boolean {
  const { harms, isCertain, oldSignatures, newSignatures } = target;
  if (harms.includes('gone')) return true;
  if (harms.includes('assigning')) return isAssigned;
  // Without a type checker, a call cannot settle a doubt about types.
  if (!isCertain) return false;
  if (oldSignatures.length === 0) return outcome !== 'ignored';
  if (!call) return false;
  const passed = { ...call, positional: call.positional.length, named: Object.keys(call.named) };
  const [old] = oldSignatures;
  const [now] = newSignatures;
  // A call that did not fit before is one of something else, or goes through a decorator.
  if (!old || !binds(old, passed)) return false;
  if (!now || !stillBinds(target, passed)) return true;
  if (harms.includes('now-lazy')) return true;
  if (harms.includes('now-async')) return outcome !== 'awaited';
  if (harms.includes('now-sync')) return outcome === 'awaited';
  if (harms.includes('result') && outcome !== 'ignored') return true;
  return passesNarrowed(call, old, now);
}

/** Whether an argument for a narrowed parameter is known not to fit. */
function passesNarrowed(call: Passed, old: Signature, now: Signature): boolean {
  const misses = (value: Shape, was?: Parameter, is?: Parameter): boolean => {
    if (!was || !is || stillTakes(was.shape, is.shape) !== 'no') return false;
    return stillTakes(value, is.shape) === 'no';
  };
  return (
    call.positional.some((value, at) =>
      misses(value, parameterAt(old, at), parameterAt(now, at)),
    ) ||
    Object.entries(call.named).some(([name, value]) =>
      misses(value, parameterNamed(old, name), parameterNamed(now, name)),
    )
  );
}
