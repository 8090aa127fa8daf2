import { groupBy } from '../base/collections.ts';
import { decodeText } from '../base/text.ts';
import { type FileEdits, fingerprintOf } from '../change/edits.ts';
import { memberEdits } from '../change/members.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Incoming, Links } from '../code/links.ts';
import { collectBlobs } from '../git/objects.ts';
import { isPlainScript } from '../plugins/languages/javascript/definition.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import type { Project } from '../project/project.ts';
import type { Seed, Step } from './step.ts';

/**
 * Starts a change to members at their callers. Where those are all that can run them, the other
 * users of the class drop out. Returns `seeds` as they are, and loads no type checker, when no
 * member changed.
 */
export async function refineByMembers(
  project: Project,
  files: readonly FileEdits[],
  seeds: readonly Seed[],
  { links, edges, incoming }: { links: Links; edges: readonly Edge[]; incoming: Incoming },
): Promise<Seed[]> {
  const edits = files.flatMap((file) =>
    memberEdits(file).filter(
      ({ owner, waves }) => waves.length > 0 && !fingerprintOf(file.after, owner)?.isPlainObject,
    ),
  );
  const named = edits.filter(({ member, persists }) => member !== '' && persists);
  if (named.length === 0) return [...seeds];

  const searched = incoming.reachOf(named.map(({ path }) => path));
  const typed = new Set([
    ...searched,
    ...edges.filter(({ from }) => searched.has(from)).map(({ to }) => to),
  ]);
  const entries = [...typed]
    .filter(isPlainScript)
    .flatMap((path) => project.snapshot.entries.get(path) ?? []);
  const blobs = await collectBlobs(
    project.snapshot,
    entries.map(({ id }) => id),
  );
  const texts = new Map(
    entries.map(({ path, id }) => [path, decodeText(blobs.get(id) ?? Buffer.alloc(0))]),
  );
  const { callerFinder } = await import('./callers.ts');
  const callersOf = callerFinder(texts, edges, searched);
  // The type checker cannot see into a component, so one among the users could call anything.
  const seesAll = [...searched].every((path) => texts.has(path));

  let refined = [...seeds];
  for (const own of groupBy(edits, ({ path, owner }) => `${path}\0${owner}`).values()) {
    const { path, owner } = own[0];
    let isNarrowed =
      seesAll &&
      !files
        .find((file) => file.path === path)
        ?.edits?.some(({ name, isRedirected }) => name === owner && isRedirected);
    for (const edit of own) {
      const callers = named.includes(edit) ? callersOf(edit) : undefined;
      isNarrowed &&= callers?.isOnlyCalledByName ?? false;
      for (const wave of edit.waves) {
        const previous: Step = {
          path: edit.path,
          kind: 'declaration',
          name: `${edit.owner}.${edit.member}`,
          wave,
          line: edit.line,
          distance: 0,
          hops: 0,
          sources: [],
        };
        for (const { path: user, line } of callers?.sites ?? []) {
          const around = links
            .symbolsOf(user)
            ?.declarations.find(({ ranges }) =>
              ranges.some(([first, last]) => first <= line && line <= last),
            );
          const name = around?.name ?? EFFECTS;
          refined.push({
            path: user,
            kind: 'declaration',
            name,
            wave,
            line,
            distance: Number(user !== path),
            hops: 1,
            isEnd: wave === 'type',
            previous,
          });
        }
      }
    }
    const isOfOwner = (seed: Seed): boolean =>
      seed.path === path && seed.name === owner && seed.kind === 'declaration' && !seed.previous;
    if (isNarrowed) refined = refined.filter((seed) => !isOfOwner(seed));
  }
  return refined;
}
