import { count } from '../base/wording.ts';
import type { Contract } from '../impact/contracts/contract.ts';
import type { Quote } from './impact-wording.ts';

export function whatBroke(contract: Contract, quote: Quote): string {
  const { name, change, detail, cause, renamedTo, shifted, before, after } = contract;
  const subject = name === undefined ? 'the file' : quote(name);
  if (cause === 'condition') return `${subject} is no longer exported for ${quote(detail ?? '')}`;
  if (cause === 'no-value') return `${subject} is now only declared, and is gone at run time`;
  if (cause === 'read-only') return `${subject} is now read-only, and can no longer be assigned`;
  if (cause === 'generator')
    return `${subject} is now a generator, so a call does nothing until its result is iterated`;
  if (cause === 'abstract')
    return before === undefined
      ? `${subject} must now be implemented by subclasses: ${quote(after ?? '')}`
      : `${subject} became abstract, so subclasses must implement it`;
  if (renamedTo !== undefined) return `${subject} was renamed to ${quote(renamedTo)}`;
  if (change !== 'signature')
    return `${subject} was ${change}${detail ? ` to ${quote(detail)}` : ''}`;
  if (after === undefined) return `${subject} was removed`;
  if (before === undefined) return `${subject} is new and required: ${quote(after)}`;
  if (before === after)
    return `${subject} is written as before, but a type or a modifier behind it has changed: ${quote(after)}`;
  const [was, is] = aroundDifference(before, after);
  const shift = shifted
    ? `, so what is passed by position for ${quote(shifted.from)} now goes to ${quote(shifted.to)}`
    : '';
  return `${subject} has a new signature: ${quote(was)} → ${quote(is)}${shift}`;
}

const LONGEST_IN_FULL = 120;
const CONTEXT = 30;

/** Of two long signatures, the parts that differ with a little around them. */
function aroundDifference(before: string, after: string): [string, string] {
  const shortest = Math.min(before.length, after.length);
  if (shortest <= LONGEST_IN_FULL) return [before, after];
  let start = 0;
  while (start < shortest && before[start] === after[start]) start += 1;
  let end = 0;
  while (start + end < shortest && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  const cut = (text: string): string => {
    const from = Math.max(0, start - CONTEXT);
    const to = text.length - Math.max(0, end - CONTEXT);
    return `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  };
  return [cut(before), cut(after)];
}

/** What a reader must know beside the list of users, each as a phrase. */
export function whoElse(
  { isPublic, through, unchecked }: Contract,
  quote: Quote = String,
): string[] {
  const heir = through === undefined ? '' : ` through ${quote(through)}`;
  const phrases = isPublic ? [`part of the public API${heir}`] : [];
  if (unchecked) phrases.push(`${count(unchecked, 'more file')} not checked`);
  return phrases;
}
