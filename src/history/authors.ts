import type { CommitDetails } from '../git/repository.ts';

export interface Author {
  /** Tells people apart. It is an e-mail address, so no answer shows it. */
  key: string;
  name: string;
  isBot: boolean;
}

type Identity = { name?: string | undefined; email?: string | undefined };

const BOT_NAME =
  /\[bot\]|(^|[\s._-])(ro)?bot$|^(dependabot|renovate|greenkeeper|github[ -]actions?|semantic-release)\b/i;
const BOT_EMAIL = /\[bot\]@|^(\d+\+)?([\w.]+[._-])?(ro)?bot@|^actions?@github\.com$/i;
const MAILMAP_LINE = /^\s*([^<#]*)<([^>]*)>(?:([^<#]*)<([^>]*)>)?/;

/** Applies a .mailmap as git does, and one test for bots that every figure shares. */
export function authorFinder(
  mailmap: string,
  moreBots: readonly string[],
): (commit: CommitDetails) => Author {
  const proper = new Map<string, Identity>();
  for (const line of mailmap.split('\n')) {
    const [, name, email, oldName = '', oldEmail] = MAILMAP_LINE.exec(line) ?? [];
    if (email === undefined) continue;
    const key = `${oldName.trim()}<${oldEmail ?? email}>`.toLowerCase();
    const known = proper.get(key);
    proper.set(key, {
      name: name?.trim() || known?.name,
      email: oldEmail === undefined ? known?.email : email,
    });
  }
  const bots = new Set(moreBots.map((bot) => bot.toLowerCase()));

  return ({ authorName, authorEmail }) => {
    const mapped =
      proper.get(`${authorName}<${authorEmail}>`.toLowerCase()) ??
      proper.get(`<${authorEmail}>`.toLowerCase());
    const name = mapped?.name ?? authorName;
    const email = (mapped?.email ?? authorEmail).toLowerCase();
    const isBot =
      BOT_NAME.test(name) ||
      BOT_EMAIL.test(email) ||
      bots.has(name.toLowerCase()) ||
      bots.has(email);
    return { key: email || name, name: name.replace(/@\S+/, ''), isBot };
  };
}
