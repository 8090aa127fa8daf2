import type { Declaration, Declarations, Sides } from './declarations.ts';
import { findRenames, type Renamable } from './renames.ts';

/** From each export that went to the one that took over, under the name `added`. */
export type Successors = Map<string, { added: string; now: Declaration }>;

interface Candidate extends Renamable {
  declaration: Declaration;
}

export function renamedExports(
  oldPath: string,
  path: string,
  { before, after }: Sides,
): Successors {
  const gone = ownNames(before, oldPath).filter(({ name }) => !after.offerOf(path).names.has(name));
  const added = ownNames(after, path).filter(
    ({ name }) => !before.offerOf(oldPath).names.has(name),
  );
  const successors: Successors = new Map();
  const note = (old: Candidate, now: Candidate): void => {
    successors.set(old.name, { added: now.name, now: now.declaration });
  };
  for (const old of gone) {
    const [same, rival] = added.filter((now) => now.declaration.hash === old.declaration.hash);
    if (same && !rival) note(old, same);
  }
  const taken = new Set([...successors.values()].map((successor) => successor.added));
  const withNewBody = findRenames(
    gone.filter(({ name }) => !successors.has(name)),
    added.filter(({ name }) => !taken.has(name)),
  );
  for (const [old, now] of withNewBody) note(old, now);
  return successors;
}

function ownNames(side: Declarations, path: string): Candidate[] {
  return [...side.offerOf(path).names.keys()].flatMap((name): Candidate[] => {
    if (side.originOf({ path, symbol: name }).path !== path) return [];
    const declaration = side.exported({ path, symbol: name });
    if (!declaration) return [];
    const { shape, hash } = declaration;
    const isFunction = shape.kind === 'function';
    // The text of a class or a variable is little more than its name, and shows no likeness.
    const text = isFunction ? declaration.text : hash;
    return [{ name, shape, text, role: isFunction ? 'method' : 'property', declaration }];
  });
}
