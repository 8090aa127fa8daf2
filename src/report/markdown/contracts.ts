import { groupBy } from '../../base/collections.ts';
import { code } from '../../base/markdown.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Contract } from '../../impact/contracts/contract.ts';
import { whatBroke, whoElse } from '../contract-wording.ts';
import { productFirst } from '../impact-wording.ts';
import type { Citer } from './parts.ts';
import { bullets } from './parts.ts';

export function contractItem(contract: Contract, cite: Citer): string {
  const { path, line, change, users } = contract;
  const place = change === 'deleted' || change === 'moved' ? code(path) : cite.file(path, line);
  const notes = whoElse(contract, code);
  const item = `${place}: ${whatBroke(contract, code)}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  if (users.length === 0) return item;
  const cited = productFirst(users).map((user) => cite.file(user.path, user.line));
  return `${item}. ${count(users.length, 'user')} outside this change: ${someOf(cited, 3)}`;
}

/** Of what only the public uses, the members of one type make one item, as one file's losses do. */
export function contractItems(
  contracts: readonly Contract[],
  cite: Citer,
  limit: number,
): string[] {
  const groups = groupBy(contracts, (contract) => {
    const { path, symbol, change, users } = contract;
    if (users.length > 0) return contract;
    return change === 'signature' ? `${path}\0${symbol}` : path;
  });
  return [...groups.values()].map(([first, ...more]) => {
    if (more.length === 0) return contractItem(first, cite);
    const members = [first, ...more].map((contract) => whatBroke(contract, code));
    const noun = first.change === 'signature' ? 'member' : 'name';
    const heir = first.through === undefined ? '' : `, as inherited by ${code(first.through)}`;
    return `${cite.file(first.path, first.line)}: ${count(members.length, noun)} of the public API changed${heir}\n${bullets(members, limit, '  ')}`;
  });
}
