import type { Wave } from '../change/edits.ts';
import { type Edit, type FileEdits, fingerprintOf } from '../change/edits.ts';
import { changedMethods, memberEdits } from '../change/members.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Links } from '../code/links.ts';
import type { Offer } from '../code/offered-names.ts';
import { isDeclarationFile } from '../plugins/languages/javascript/definition.ts';
import type { Seed, Step } from './step.ts';
import { WHOLE_FILE } from './step.ts';

const BOTH: Wave[] = ['runtime', 'type'];

export type Offers = Record<'before' | 'after', (path: string) => Offer>;

/** Where the changes to one file start. */
export function seedsOfFile(file: FileEdits, offers: Offers): Seed[] {
  const { path, oldPath, status, edits } = file;
  const whole: Edit = { kind: 'export', name: WHOLE_FILE, line: 1, waves: BOTH };
  const isUnfollowed = status === 'deleted' || (edits === undefined && file.edited);
  // Whoever names the old path in a string has lost the file.
  const ofOldPath: Seed[] = oldPath
    ? [{ path: oldPath, kind: 'export', name: WHOLE_FILE, line: 1, wave: 'runtime' }]
    : [];
  const seeds = (isUnfollowed ? [whole] : (edits ?? []))
    .flatMap((edit) => {
      if (isUnfollowed || edit.name !== '*') return [edit];
      // A changed `export *` concerns only the names that it brought or took.
      const before = offers.before(oldPath ?? path);
      const after = offers.after(path);
      if (status !== 'added' && (before.isOpen || after.isOpen)) return [edit];
      const names = [...new Set([...before.names.keys(), ...after.names.keys()])];
      const asNow = (origin: string | undefined): string | undefined =>
        origin === oldPath ? path : origin;
      return names
        .filter((name) => asNow(before.names.get(name)) !== after.names.get(name))
        .map((name) => ({ ...edit, name }));
    })
    .flatMap(({ kind, name, line, waves, isRedirected }) => {
      const isPlain =
        kind === 'declaration' &&
        !isRedirected &&
        [file.before, file.after].every((version) => fingerprintOf(version, name)?.isPlainObject);
      const members = isPlain
        ? memberEdits(file)
            .filter(({ owner }) => owner === name)
            .map(({ member }) => member)
        : [];
      const parts = members.length === 0 || members.includes('') ? [undefined] : members;
      const carried = waves.filter((wave) => wave === 'type' || !isDeclarationFile(path));
      const methods = kind === 'declaration' ? changedMethods(file, name) : undefined;
      return carried.flatMap((wave): Seed[] =>
        methods && wave === 'runtime'
          ? methods.map((method) => ({ path, kind, name, method, line, wave }))
          : parts.map((member) => ({ path, kind, name, member, line, wave })),
      );
    });
  return [...seeds, ...ofOldPath];
}

/** Whatever uses an import that now leads elsewhere. */
export function seedsOfRerouted(edge: Edge, links: Links): Seed[] {
  const { from, to } = edge;
  return links.usersOf(edge).map(({ kind, name, use }) => {
    const wave = use.asType ? 'type' : 'runtime';
    const previous: Step = {
      path: to,
      kind: 'export',
      name: WHOLE_FILE,
      wave,
      line: 1,
      distance: 0,
      hops: 0,
      sources: [],
    };
    const steps = Number(kind === 'declaration');
    return { path: from, kind, name, wave, line: use.line, distance: steps, hops: steps, previous };
  });
}
