import type { Finding } from '../base/findings.ts';
import type { Review } from '../commands/review.ts';
import type { Contract } from '../impact/contracts/contract.ts';
import { isProduct } from '../plugins/file-roles.ts';

// What of a review is the change's own doing, and worth saying.

/** Without the partners that merely tend to change too, which `impact` and `check` still give. */
export function shownFindings({ findings }: Review): Finding[] {
  return findings.filter(
    ({ rule, minor, severity }) => rule !== 'missing-cochange' || !minor || severity === 'error',
  );
}

export function ownFindings(review: Review): Finding[] {
  return shownFindings(review).filter(
    ({ severity, inherited }) => severity !== 'note' && !inherited,
  );
}

/** Those that can break a file of the repository, or the users of a published package. */
export function brokenContracts(review: Review): Contract[] {
  // The finding for an import of what is gone has said it all.
  const isSaid = ({ change, users }: Contract): boolean =>
    change !== 'signature' &&
    users.length > 0 &&
    users.every((user) => citedAsBroken(review).includes(user.path));
  const weight = ({ users }: Contract): number =>
    users.filter(({ path }) => isProduct(path)).length;
  return review.impact.contracts
    .filter((contract) => (contract.users.length > 0 || contract.isPublic) && !isSaid(contract))
    .filter((contract) => !contract.isAnnounced && !isOnlyUndocumented(contract))
    .sort((a, b) => weight(b) - weight(a) || b.users.length - a.users.length);
}

/** The author knows of these, so they are no news. */
export function announcedContracts({ impact }: Review): Contract[] {
  return impact.contracts.filter(({ isAnnounced }) => isAnnounced);
}

/** Whoever uses these has read the source, and knows that they may change. */
export function undocumentedContracts({ impact }: Review): Contract[] {
  return impact.contracts.filter(isOnlyUndocumented);
}

function isOnlyUndocumented({ isUndocumented, isAnnounced, users, unchecked }: Contract): boolean {
  return isUndocumented === true && !isAnnounced && users.length === 0 && !unchecked;
}

function citedAsBroken({ findings }: Review): string[] {
  return findings
    .filter(({ rule }) => rule === 'load-crash' || rule === 'dangling-import')
    .flatMap(({ evidence }) => evidence.flatMap((item) => ('path' in item ? item.path : [])));
}

/**
 * A map of what the change affects is no news by itself, and neither is what was wrong before it.
 */
export function hasNews(review: Review): boolean {
  const { remarks, mendedCrashes, removedCycles, shrunkCycles } = review;
  const findings = [...ownFindings(review), ...remarks].filter(
    ({ minor, severity }) => !minor || severity === 'error',
  );
  return [
    findings,
    brokenContracts(review),
    mendedCrashes,
    removedCycles,
    shrunkCycles,
    ...Object.values(review.application),
  ].some((rows) => rows.length > 0);
}
