import { sortedUnique } from '../base/collections.ts';
import type { FileEdits, Wave } from './edits.ts';
import { fingerprintOf } from './edits.ts';

export interface MemberEdit {
  path: string;
  owner: string;
  /** '' stands for the constructor, the heritage and whatever else is no named member. */
  member: string;
  line: number;
  waves: Wave[];
  /** Whether both versions have it. */
  persists: boolean;
}

/** Which members of its classes and interfaces a file's change touches. */
export function memberEdits({ path, before, after, edits }: FileEdits): MemberEdit[] {
  return (edits ?? []).flatMap(({ kind, name: owner, waves }) => {
    const [was, is] = [before, after].map(
      (version) => new Map(Object.entries(fingerprintOf(version, owner)?.members ?? {})),
    );
    if (kind !== 'declaration' || !was?.size || !is?.size) return [];
    return [...new Set([...is.keys(), ...was.keys()])].flatMap((member): MemberEdit[] => {
      const old = was.get(member);
      const now = is.get(member);
      if (old?.whole === now?.whole) return [];
      const own = waves.filter((wave) => wave === 'type' || old?.runtime !== now?.runtime);
      return [
        { path, owner, member, line: now?.line ?? 1, waves: own, persists: Boolean(old && now) },
      ];
    });
  });
}

/**
 * The methods that run differently, where nothing else of the class does. An import that now leads
 * elsewhere changes those that use it.
 */
export function changedMethods(file: FileEdits, owner: string): string[] | undefined {
  const [was, is] = [file.before, file.after].map((version) => {
    const declaration = version?.symbols.declarations.find(({ name }) => name === owner);
    const meaningsIn = (method: string | undefined): string =>
      sortedUnique(
        (declaration?.uses ?? [])
          .filter(({ inMethod, asType }) => inMethod === method && !asType)
          .map((use) => version?.meaningOf(use) ?? ''),
      ).join();
    return { methods: declaration?.ofClass?.methods, meaningsIn };
  });
  if (!was?.methods || !is?.methods || was.meaningsIn(undefined) !== is.meaningsIn(undefined))
    return undefined;
  const edited = memberEdits(file)
    .filter((edit) => edit.owner === owner && edit.waves.includes('runtime'))
    .map(({ member }) => member);
  const redirected = is.methods.filter((name) => was.meaningsIn(name) !== is.meaningsIn(name));
  const changed = sortedUnique([...edited, ...redirected]);
  return changed.length > 0 && changed.every((name) => is.methods?.includes(name))
    ? changed
    : undefined;
}
