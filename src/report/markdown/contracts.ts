import { code } from '../../base/markdown.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Contract } from '../../impact/contracts.ts';
import { whatBroke } from '../contract-wording.ts';
import type { Citer } from './parts.ts';

export function contractItem(contract: Contract, cite: Citer): string {
  const { path, line, change, users } = contract;
  const place = change === 'deleted' || change === 'moved' ? code(path) : cite.file(path, line);
  const cited = users.map((user) => cite.file(user.path, user.line));
  return `${place}: ${whatBroke(contract, code)}${users.length > 0 ? `. ${count(users.length, 'user')} outside this change: ${someOf(cited, 3)}` : ''}`;
}
