import { count } from '../base/wording.ts';
import type { Contract } from '../impact/contracts/contract.ts';
import type { Quote } from './impact-wording.ts';

export function whatBroke(contract: Contract, quote: Quote): string {
  const { name, change, detail, before, after } = contract;
  const subject = name === undefined ? 'the file' : quote(name);
  if (change !== 'signature')
    return `${subject} was ${change}${detail ? ` to ${quote(detail)}` : ''}`;
  if (after === undefined) return `${subject} was removed`;
  if (before === undefined) return `${subject} is new and required: ${quote(after)}`;
  if (before === after) return `${subject} has a changed type in its signature: ${quote(after)}`;
  return `${subject} has a new signature: ${quote(before)} → ${quote(after)}`;
}

/** What a reader must know beside the list of users, each as a phrase. */
export function whoElse({ isPublic, unchecked }: Contract): string[] {
  const phrases = isPublic ? ['part of the public API'] : [];
  if (unchecked) phrases.push(`${count(unchecked, 'more file')} not checked`);
  return phrases;
}
