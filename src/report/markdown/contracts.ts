import { code } from '../../base/markdown.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Contract } from '../../impact/contracts/contract.ts';
import { whatBroke, whoElse } from '../contract-wording.ts';
import { productFirst } from '../impact-wording.ts';
import type { Citer } from './parts.ts';

export function contractItem(contract: Contract, cite: Citer): string {
  const { path, line, change, users } = contract;
  const place = change === 'deleted' || change === 'moved' ? code(path) : cite.file(path, line);
  const notes = whoElse(contract);
  const item = `${place}: ${whatBroke(contract, code)}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
  if (users.length === 0) return item;
  const cited = productFirst(users).map((user) => cite.file(user.path, user.line));
  return `${item}. ${count(users.length, 'user')} outside this change: ${someOf(cited, 3)}`;
}
