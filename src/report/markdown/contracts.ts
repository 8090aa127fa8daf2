import { groupBy } from '../../base/collections.ts';
import { code } from '../../base/markdown.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Contract } from '../../impact/contracts/contract.ts';
import { whatBroke, whoElse } from '../contract-wording.ts';
import { productFirst } from '../impact-wording.ts';
import type { Citer } from './parts.ts';
import { bullets } from './parts.ts';

/** `likewise` are the other classes or functions with the same change. */
type Row = Contract & { likewise?: string[] };

function whatBrokeIn(row: Row): string {
  const others = row.likewise ? `, and likewise in ${someOf(row.likewise.map(code), 3)}` : '';
  return whatBroke(row, code) + others;
}

export function contractItem(contract: Row, cite: Citer): string {
  const { path, line, change, users } = contract;
  const place = change === 'deleted' || change === 'moved' ? code(path) : cite.file(path, line);
  const notes = whoElse(contract, code);
  const item = `${place}: ${whatBrokeIn(contract)}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  if (users.length === 0) return item;
  const cited = productFirst(users).map((user) => cite.file(user.path, user.line));
  return `${item}. ${count(users.length, 'user')} outside this change: ${someOf(cited, 3)}`;
}

/**
 * The same change to one member of several classes in a file, as of a base and its heirs, or to
 * several declarations that have the same users.
 */
function withoutRepeats(contracts: readonly Contract[]): Row[] {
  const alike = groupBy(contracts, (contract) => {
    const { path, change, detail, before, after, users } = contract;
    if (change !== 'signature') return contract;
    const words = differingWords(before, after);
    if (users.length === 0)
      return detail === undefined ? contract : JSON.stringify([path, detail, words]);
    const isEdited = before !== undefined && after !== undefined && before !== after;
    return isEdited ? JSON.stringify([users.map((user) => user.path), words]) : contract;
  });
  return [...alike.values()].map(([first, ...more]) => {
    const names = more.map(({ symbol, name, users }) => (users.length > 0 ? name : symbol) ?? '');
    return more.length === 0 ? first : { ...first, likewise: names };
  });
}

/** Of what only the public uses, the members of one type make one item, as one file's losses do. */
export function contractItems(
  contracts: readonly Contract[],
  cite: Citer,
  limit: number,
): string[] {
  const groups = groupBy(withoutRepeats(contracts), (contract) => {
    const { path, symbol, change, users } = contract;
    if (users.length > 0) return contract;
    return change === 'signature' ? `${path}\0${symbol}` : path;
  });
  return [...groups.values()].map(([first, ...more]) => {
    if (more.length === 0) return contractItem(first, cite);
    const members = [first, ...more].map(whatBrokeIn);
    const noun = first.change === 'signature' ? 'member' : 'name';
    const heir = first.through === undefined ? '' : `, as inherited by ${code(first.through)}`;
    return `${cite.file(first.path, first.line)}: ${count(members.length, noun)} of the public API changed${heir}\n${bullets(members, limit, '  ')}`;
  });
}

/** What is left of each text without the words that both start and end with. */
function differingWords(before = '', after = ''): string[][] {
  const [was, is] = [before.split(/\W+/), after.split(/\W+/)];
  while (was.length > 0 && was[0] === is[0]) for (const words of [was, is]) words.shift();
  while (was.length > 0 && was.at(-1) === is.at(-1)) for (const words of [was, is]) words.pop();
  return [was, is];
}
