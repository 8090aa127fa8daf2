import type { Contract } from '../impact/contracts.ts';
import type { Quote } from './impact-wording.ts';

export function whatBroke({ symbol, change, detail }: Contract, quote: Quote): string {
  const subject = symbol === undefined ? 'the file' : quote(symbol);
  if (change === 'signature')
    return `${subject} has a new signature${detail ? ` (${quote(detail)})` : ''}`;
  return `${subject} was ${change}${detail ? ` to ${quote(detail)}` : ''}`;
}
