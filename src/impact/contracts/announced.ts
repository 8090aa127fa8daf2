import { isMisspelling } from '../../base/suggest.ts';
import { escapeRegExp } from '../../base/text.ts';
import type { Change } from '../../change/change.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import { wordsIn } from '../../history/likeness.ts';
import { isLockfile, isReleaseChore } from '../../plugins/file-roles.ts';
import type { Contract } from './contract.ts';
import { CONSTRUCTORS } from './contract.ts';

const MOST_COMMITS = 250;
/** As Conventional Commits and Changesets write it. */
const BREAKING = /^(BREAKING[ -]CHANGES?:|\w+(\([^)\n]*\))?!: |['"].+['"]: major$)/m;
const CALLS_IT_BREAKING = /\b(breaking|(backwards?[ -])?incompatible)\b/i;
const ORDINARY_WORD = /^[A-Za-z][a-z]*$/;
const TAKING_AWAY = '(?:[Rr]emov|[Rr]enam|[Dd]rop|[Dd]elet|[Dd]eprecat|[Rr]eplac)[a-z]*';
/** As before "close" in "Rename 'read/close'". */
const EARLIER_IN_LIST = `['"]?(?:\\w+/)*`;

/** Marks the public breaks that the author has spoken of, where no file is left to mend. */
export async function withAnnouncements(
  change: Change,
  contracts: Contract[],
): Promise<Contract[]> {
  if (!contracts.some(isOnlyPublic)) return contracts;
  const said = (await Promise.all([commitMessages(change), newReleaseNotes(change)])).flat();
  const isMarkedBreaking = said.some((text) => BREAKING.test(text));
  const isAnnounced = (contract: Contract): boolean =>
    isOnlyPublic(contract) &&
    (isMarkedBreaking ||
      said.some((text) =>
        isLoss(contract) || CALLS_IT_BREAKING.test(text)
          ? names(text, contract)
          : namesLostParameters(text, contract),
      ));
  return contracts.map((contract) =>
    isAnnounced(contract) ? { ...contract, isAnnounced: true } : contract,
  );
}

function isOnlyPublic({ isPublic, users, unchecked }: Contract): boolean {
  return isPublic === true && users.length === 0 && !unchecked;
}

function isLoss({ change, before, after, cause }: Contract): boolean {
  const isLostMember = change === 'signature' && before !== undefined && after === undefined;
  const isGone = change === 'removed' || change === 'renamed' || isLostMember;
  return isGone && !cause;
}

async function commitMessages({ baseline, head }: Change): Promise<string[]> {
  const { repository, snapshot } = head;
  if (!snapshot.commit || !baseline.commit) return [];
  const commits = await repository.listCommits(
    snapshot.commit.id,
    MOST_COMMITS,
    baseline.commit.id,
  );
  return commits.length > 0 ? repository.readMessages(commits.map(({ id }) => id)) : [];
}

/** The lines that the change adds to changelogs and changesets. */
async function newReleaseNotes(change: Change): Promise<string[]> {
  const notes = (await change.files()).filter(
    ({ path }) => isReleaseChore(path) && !isLockfile(path),
  );
  const [before, after] = await Promise.all([
    readTexts(
      await change.base(),
      notes.map(({ path, oldPath }) => oldPath ?? path),
    ),
    readTexts(
      change.head,
      notes.map(({ path }) => path),
    ),
  ]);
  const old = new Set([...before.values()].flatMap(splitLines));
  return [...after.values()].flatMap(splitLines).filter((line) => !old.has(line));
}

function names(text: string, { name, change, detail, renamedTo }: Contract): boolean {
  const own = change === 'signature' ? (detail ?? name) : name;
  if (name === undefined || own === undefined) return false;
  const has = (pattern: string): boolean =>
    new RegExp(`(?<![\\w$])(?:${pattern})(?![\\w$])`).test(text);
  const word = escapeRegExp(own);
  if (own !== name && has(escapeRegExp(name))) return true;
  if (!ORDINARY_WORD.test(own))
    return has(word) || describes(text, own, change === 'renamed' ? detail : renamedTo);
  // "close" and "cache" are also English, and count only as code or as what is taken away.
  const successor = change === 'renamed' ? detail : renamedTo;
  return (
    has(
      `\`\\.?${word}\`|${word}\\(\\)|${TAKING_AWAY} (?:the (?:[\\w-]+ )?)?${EARLIER_IN_LIST}${word}`,
    ) ||
    (successor !== undefined && has(`${word} (?:\\w+ )?(?:to|->|→) ${escapeRegExp(successor)}`))
  );
}

/**
 * As "Remove the old request types" does for `OldRequest`, or "Rename set to with" for `set_end`.
 */
function describes(text: string, name: string, successor: string | undefined): boolean {
  const old = [...wordsIn(name)];
  const now = [...wordsIn(successor ?? '')];
  const swapped = [...old, ...now].filter((word) => !old.includes(word) || !now.includes(word));
  const ways = [old, swapped].filter((words) => words.length > 1);
  return splitLines(text).some((line) => {
    if (!new RegExp(TAKING_AWAY).test(line)) return false;
    // A longer name that holds these words is another name.
    const said = [...wordsIn(line.toLowerCase())];
    const isSaid = (word: string): boolean =>
      said.some((other) => other === word || isMisspelling(other, word));
    return ways.some((words) => words.every(isSaid));
  });
}

/** As in "Removed `verbose` from `write_gif`". */
function namesLostParameters(text: string, { name, detail, before, after }: Contract): boolean {
  const namesIn = (part = ''): string[] => part.match(/[\w$]+/g) ?? [];
  const parametersOf = (signature = ''): string[] => signature.match(/(?<=[(,] ?)[\w$]+/g) ?? [];
  const lost = parametersOf(before).filter((word) => !parametersOf(after).includes(word));
  const owner = CONSTRUCTORS.includes(detail ?? '') ? namesIn(name)[0] : namesIn(name).at(-1);
  const words = namesIn(text);
  return lost.length > 0 && [owner ?? '', ...lost].every((word) => words.includes(word));
}
