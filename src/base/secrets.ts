import { nameOf } from './paths.ts';
import { redact } from './redact.ts';

const MASK = '[masked]';
const PRIVATE_KEY =
  /(-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----)((?:(?!-----)[\s\S]){40,20000})(?=-----END)/g;
/** Tokens that their issuers mark with a prefix. */
const MARKED_TOKEN =
  /(?<![\w-])(?:(?:AKIA|ASIA)[A-Z0-9]{16}|gh[pousr]_\w{36,}|github_pat_\w{22,}|glpat-[\w-]{20,}|npm_[A-Za-z0-9]{36,}|pypi-[\w-]{50,}|xox[abprs]-[\w-]{10,}|[sr]k_(?:live|test)_\w{16,}|sk-(?=[\w-]{0,60}\d)[\w-]{32,}|AIza[\w-]{35}|eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{10,})|(?<=hooks\.slack\.com\/services\/)[\w/]{20,}/g;
const SECRET_NAME =
  /(?:password|passwd|passphrase|secret|(?:api|access|private|secret|signing|encryption)[_-]?key|(?:api|access|auth|refresh|bot|_)[_-]?token)/
    .source;
/** In code a secret is a literal without spaces. A sentence or a template is none. */
const QUOTED_VALUE = new RegExp(
  `(${SECRET_NAME}["']?(?:: *(?:str|string))? *(?::=|=>|[:=]) *b?(["'\`]))(?![$<{%])[^\\s"'\`]{6,}(?=\\2)`,
  'gi',
);
const BARE_VALUE = new RegExp(
  `(${SECRET_NAME}[ \\t]*[:=][ \\t]*)(?![$<{%|>\\[]|["']?\\$|["']\\[masked|(?:true|false|null|write|read|inherit)\\b)\\S.*`,
  'gi',
);
const SETTINGS_FILE =
  /^\.env|^\.(npmrc|pypirc|netrc)$|^(Dockerfile|credentials)|\.(env|ini|cfg|conf|properties|toml|ya?ml|tfvars|sh)$/;

/**
 * Where a text holds a private key or a marked token. Placeholders and session tokens do not count.
 */
export function findKeys(text: string): { offset: number; shown: string }[] {
  const keys = [...text.matchAll(PRIVATE_KEY)].filter(([, , body]) =>
    /[A-Za-z\d+/]{60}/.test(body ?? ''),
  );
  const tokens = [...text.matchAll(MARKED_TOKEN)].filter(
    ([token]) => !/example|x{6}|0{8}|123456|^eyJ|^AIza/i.test(token),
  );
  return [
    ...keys.map(({ index }) => ({ offset: index, shown: 'a private key' })),
    ...tokens.map(({ index, 0: token }) => ({
      offset: index,
      shown: `${token.slice(0, 4)}${MASK}`,
    })),
  ];
}

/** For whole files that leave the repository. Lines keep their numbers. */
export function maskSecrets(path: string, text: string): string {
  const masked = text
    .replace(PRIVATE_KEY, (_, start: string, key: string) => start + key.replace(/[^\r\n]+/g, MASK))
    .replace(MARKED_TOKEN, MASK)
    .replace(QUOTED_VALUE, `$1${MASK}`);
  return redact(
    SETTINGS_FILE.test(nameOf(path)) ? masked.replace(BARE_VALUE, `$1${MASK}`) : masked,
  );
}
