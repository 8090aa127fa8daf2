import { overlap, wordsIn } from '../../history/likeness.ts';
import type { Member, Shape } from '../../plugins/languages/shapes.ts';

const LEAST_SHARED_WORDS = 0.5;
/** Two methods seldom take so many equal parameters by chance. */
const LEAST_TELLING_PARAMETERS = 2;

/**
 * From each member that went to the new one that is the same under another name. `placeOf` is equal
 * for members that stand between the same neighbours.
 */
export function renamedMembers(
  gone: readonly Member[],
  added: readonly Member[],
  placeOf: (member: Member) => string | undefined,
): Map<Member, Member> {
  const renamed = new Map<Member, Member>();
  const tookPlace = (old: Member, now: Member): boolean =>
    old.role === 'property' && isTelling(old.shape) && placeOf(old) === placeOf(now);
  for (const isEvidence of [areAlike, tookPlace]) {
    const taken = new Set(renamed.values());
    const left = gone.filter((old) => !renamed.has(old));
    const mayBeSame = (old: Member, now: Member): boolean =>
      old.role === now.role && unnamed(old) === unnamed(now) && isEvidence(old, now);
    for (const old of left) {
      const [successor, rival] = added.filter((now) => !taken.has(now) && mayBeSame(old, now));
      if (!successor || rival) continue;
      if (left.every((other) => other === old || !mayBeSame(other, successor)))
        renamed.set(old, successor);
    }
  }
  return renamed;
}

/** An equal type alone says little: `minSize: number` does not become `color: number`. */
function areAlike(old: Member, now: Member): boolean {
  const signatures = old.shape.kind === 'function' ? old.shape.signatures : [];
  return (
    signatures.some(({ parameters }) => parameters.length >= LEAST_TELLING_PARAMETERS) ||
    overlap(wordsIn(old.name), wordsIn(now.name)) >= LEAST_SHARED_WORDS
  );
}

/** Unrelated properties share `number` or `() => void` all the time, and seldom a named type. */
function isTelling(shape: Shape): boolean {
  if (shape.kind === 'union') return shape.options.some(isTelling);
  if (shape.kind === 'built-in') return shape.value !== undefined || shape.args.some(isTelling);
  if (shape.kind !== 'function') return shape.kind !== 'any' && shape.kind !== 'top';
  return shape.signatures.some(
    ({ parameters, result }) => isTelling(result) || parameters.some((one) => isTelling(one.shape)),
  );
}

function unnamed({ name, text }: Member): string {
  return text.replace(name, '');
}
