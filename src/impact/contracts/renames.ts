import { isMisspelling } from '../../base/suggest.ts';
import { overlap, wordsIn } from '../../history/likeness.ts';
import type { Member, Shape } from '../../plugins/languages/shapes.ts';

/** A member or an export. */
export type Renamable = Pick<Member, 'name' | 'shape' | 'text' | 'role'>;

const LEAST_SHARED_WORDS = 0.5;
/** Two methods seldom take so many equal parameters by chance. */
const LEAST_TELLING_PARAMETERS = 2;

/**
 * From each name that went to the new one that is the same under another name. `placeOf` is equal
 * for members that stand between the same neighbours.
 */
export function findRenames<Item extends Renamable>(
  gone: readonly Item[],
  added: readonly Item[],
  placeOf?: (member: Item) => string | undefined,
): Map<Item, Item> {
  const renamed = new Map<Item, Item>();
  const tookPlace = (old: Item, now: Item): boolean =>
    placeOf !== undefined &&
    old.role === 'property' &&
    isTelling(old.shape) &&
    placeOf(old) === placeOf(now);
  // As `set_end` becomes `with_end` where `set_start` became `with_start`.
  const followsOthers = (old: Item, now: Item): boolean =>
    overlap(wordsIn(old.name), wordsIn(now.name)) > 0 &&
    [...renamed].some(([was, is]) => swappedWords(was, is) === swappedWords(old, now));
  const evidence = [
    isRespelled,
    (old: Item, now: Item) => unnamed(old) === unnamed(now) && areAlike(old, now),
    (old: Item, now: Item) => unnamed(old) === unnamed(now) && tookPlace(old, now),
    followsOthers,
  ];
  for (const isEvidence of evidence) {
    const taken = new Set(renamed.values());
    const left = gone.filter((old) => !renamed.has(old));
    const mayBeSame = (old: Item, now: Item): boolean =>
      old.role === now.role && isEvidence(old, now);
    for (const old of left) {
      const [successor, rival] = added.filter((now) => !taken.has(now) && mayBeSame(old, now));
      if (!successor || rival) continue;
      if (left.every((other) => other === old || !mayBeSame(other, successor)))
        renamed.set(old, successor);
    }
  }
  return renamed;
}

/** `findObjects` and `find_objects`, or a slip of the pen that was mended. */
function isRespelled(old: Renamable, now: Renamable): boolean {
  const letters = ({ name }: Renamable): string => name.toLowerCase().replaceAll('_', '');
  return letters(old) === letters(now) || isMisspelling(letters(old), letters(now));
}

function swappedWords(old: Renamable, now: Renamable): string {
  const [was, is] = [wordsIn(old.name), wordsIn(now.name)];
  return `${[...was].filter((word) => !is.has(word))} ${[...is].filter((word) => !was.has(word))}`;
}

/** An equal type alone says little: `minSize: number` does not become `color: number`. */
function areAlike(old: Renamable, now: Renamable): boolean {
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

function unnamed({ name, text }: Renamable): string {
  return text.replace(name, '');
}
