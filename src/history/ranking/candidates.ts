import { increment } from '../../base/collections.ts';
import type { Basket } from '../baskets.ts';
import type { Reason } from '../cochange.ts';
import { overlap } from '../likeness.ts';
import type { Lineage } from '../lineage.ts';
import type { Traits } from './catalog.ts';
import { sharesOfArrivals, sharesOfSimilar } from './precedents.ts';
import type { Question, Subject } from './question.ts';
import { directTies, folderTies, type Tie } from './ties.ts';

/** What a reader is shown of why a file is listed. */
interface Grounds {
  subject: Subject;
  /** The commits that changed both, newest first. */
  shared: Basket[];
  /** Where there are none. */
  reason?: Reason;
}

export interface Candidate {
  file: Lineage;
  traits: Traits;
  grounds: Grounds;
  /** From 0, before any logarithm. `Features` says what each means. */
  shares: Record<'direct' | 'folder' | 'similar' | 'arrivals' | 'neighbours', number>;
  /** With the asked file whose name is most like its own. */
  nameOverlap: number;
}

/** A word or a folder that more files have singles out none of them. */
const MOST_ALIKE = 60;
const LEAST_NAME_OVERLAP = 1 / 3;
const LEAST_FOLDER_COMMITS = 2;

/** The files for which there are grounds to show. No other is ranked, however it might score. */
export function findCandidates(question: Question): Candidate[] {
  const direct = directTies(question);
  const byFolder = folderTies(question);
  const similar = sharesOfSimilar(question);
  const arrivals = sharesOfArrivals(question);
  const directByFolder = new Map<string | undefined, number>();
  for (const [file, { share }] of direct) {
    if (!question.files.has(file))
      increment(directByFolder, question.catalog.find(file)?.folder, share);
  }

  const candidates: Candidate[] = [];
  for (const file of new Set([...direct.keys(), ...byFolder.keys(), ...alike(question)])) {
    const traits = question.catalog.find(file);
    if (!traits || question.files.has(file)) continue;
    const tie = direct.get(file);
    const folderTie = byFolder.get(file);
    const namesake = closestName(question, traits);
    const grounds = tie
      ? { subject: tie.subject, shared: tie.baskets }
      : otherGrounds(question, traits, namesake, folderTie);
    if (!grounds) continue;
    const shares = {
      direct: tie?.share ?? 0,
      folder: folderTie?.share ?? 0,
      similar: similar.get(file) ?? 0,
      arrivals: arrivals.get(file) ?? 0,
      neighbours: Math.min(1, directByFolder.get(traits.folder) ?? 0),
    };
    candidates.push({ file, traits, grounds, shares, nameOverlap: namesake?.overlap ?? 0 });
  }
  return candidates;
}

/** The files that have a folder or a word of the name in common with an asked one. */
function alike({ catalog, samples, folders }: Question): Lineage[] {
  const words = new Set(samples.flatMap(({ traits }) => [...traits.ofName]));
  return [
    ...[...words].map((word) => catalog.namedWith(word)),
    ...[...folders.keys()].map((folder) => catalog.inFolder(folder)),
  ].flatMap((files) => (files.size <= MOST_ALIKE ? [...files] : []));
}

interface Namesake {
  subject: Subject;
  overlap: number;
}

function closestName({ samples }: Question, { ofName }: Traits): Namesake | undefined {
  let closest: Namesake | undefined;
  for (const { subject, traits } of samples) {
    const share = overlap(ofName, traits.ofName);
    if (share > (closest?.overlap ?? 0)) closest = { subject, overlap: share };
  }
  return closest;
}

/** The root holds a bit of everything, so having that folder in common is no reason. */
function otherGrounds(
  { folders }: Question,
  { folder }: Traits,
  namesake: Namesake | undefined,
  folderTie: Tie | undefined,
): Grounds | undefined {
  if (namesake && namesake.overlap >= LEAST_NAME_OVERLAP)
    return { subject: namesake.subject, shared: [], reason: { kind: 'name' } };
  if (
    folderTie &&
    folderTie.baskets.length >= LEAST_FOLDER_COMMITS &&
    folderTie.subject.path.includes('/')
  ) {
    const commits = folderTie.baskets.map(({ id }) => id);
    return { subject: folderTie.subject, shared: [], reason: { kind: 'folder', commits } };
  }
  const neighbour = folder === '' ? undefined : folders.get(folder);
  return neighbour && { subject: neighbour, shared: [], reason: { kind: 'neighbour' } };
}
