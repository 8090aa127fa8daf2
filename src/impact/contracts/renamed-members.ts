import { overlap, wordsIn } from '../../history/likeness.ts';
import type { Member } from '../../plugins/languages/shapes.ts';

const LEAST_SHARED_WORDS = 0.5;
/** Two methods seldom take so many equal parameters by chance. */
const LEAST_TELLING_PARAMETERS = 2;

/** From each member that went to the new one that is the same under another name. */
export function renamedMembers(
  gone: readonly Member[],
  added: readonly Member[],
): Map<Member, Member> {
  const renamed = new Map<Member, Member>();
  for (const old of gone) {
    const [successor, rival] = added.filter((now) => mayBeSame(old, now));
    if (!successor || rival) continue;
    if (gone.every((other) => other === old || !mayBeSame(other, successor)))
      renamed.set(old, successor);
  }
  return renamed;
}

/** An equal type alone says little: `minSize: number` does not become `color: number`. */
function mayBeSame(old: Member, now: Member): boolean {
  if (old.role !== now.role || unnamed(old) !== unnamed(now)) return false;
  const signatures = old.shape.kind === 'function' ? old.shape.signatures : [];
  return (
    signatures.some(({ parameters }) => parameters.length >= LEAST_TELLING_PARAMETERS) ||
    overlap(wordsIn(old.name), wordsIn(now.name)) >= LEAST_SHARED_WORDS
  );
}

function unnamed({ name, text }: Member): string {
  return text.replace(name, '');
}
