import { nameOf } from '../base/paths.ts';
import { cannotAffectCode } from '../plugins/file-roles.ts';

// What the text of an edit says about whether a partner has to follow it.

/** With a space where `#include`, `--color` or `*p` would be code. */
const COMMENT_STARTS = ['//', '/* ', '/** ', '*/ ', '* ', '# ', '-- '];
const MOST_LINES_BY_HAND = 10;
const WORD = /[\p{L}\p{N}_]+/gu;
/** A name and the string after it, as in `t('cart.empty')` or `{% trans "Empty" %}`. */
const CALL_WITH_STRING = /\b(\w+)[( ](?:"([^"\n]+)"|'([^'\n]+)')/g;

/** For files that are not compared as syntax trees. It sees only comments that fill their lines. */
export function differOnlyInComments(path: string, before: string, after: string): boolean {
  // In prose these marks start headings and lists. Only the name tells, since docs hold code too.
  if (cannotAffectCode(nameOf(path)) || before === after) return false;
  const codeOf = (text: string): string =>
    text
      .split('\n')
      .map((line) => line.trimEnd())
      .filter((line) => line !== '' && !isComment(line))
      .join('\n');
  return codeOf(before) === codeOf(after);
}

export function isComment(line: string): boolean {
  const padded = `${line.trimStart()} `;
  return COMMENT_STARTS.some((start) => padded.startsWith(start));
}

export function differOnlyInCase(before: string, after: string): boolean {
  return before !== after && before.toLowerCase() === after.toLowerCase();
}

/** A generator that runs again, as after an upgrade, changes more lines than a hand does. */
export function mayBeByHand(before: string, after: string): boolean {
  const known = new Set(before.split('\n'));
  return after.split('\n').filter((line) => !known.has(line)).length <= MOST_LINES_BY_HAND;
}

/** An edit that only removes, reorders or recapitalises gives a partner nothing to take up. */
export function addsWord(before: string, after: string): boolean {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];
  const known = new Set(wordsOf(before));
  return wordsOf(after).some((word) => !known.has(word));
}

/**
 * The functions that translate are those that the code gives the catalog's keys to. It needs a new
 * text if it now gives one of them a key that the catalog lacks. True where none can be told.
 */
export function mayNeedNewText(before: string, after: string, catalog: string): boolean {
  const isListed = (key: string): boolean => {
    // A nested catalog has only the last part of `cart.empty`.
    const spellings = [key, key.slice(key.lastIndexOf('.') + 1)].filter((text) => text !== '');
    return spellings.some((text) =>
      [`"${text}"`, `'${text}'`, ` ${text}:`].some((form) => catalog.includes(form)),
    );
  };
  const calls = callsIn(after);
  const translators = new Set(calls.filter(({ key }) => isListed(key)).map(({ name }) => name));
  if (translators.size === 0) return true;
  const oldKeys = new Set(callsIn(before).map(({ key }) => key));
  return calls.some(
    ({ name, key }) => translators.has(name) && !oldKeys.has(key) && !isListed(key),
  );
}

function callsIn(text: string): { name: string; key: string }[] {
  return [...text.matchAll(CALL_WITH_STRING)].map(([, name = '', double, single]) => ({
    name,
    key: double ?? single ?? '',
  }));
}
