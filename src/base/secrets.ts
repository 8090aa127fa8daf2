import { nameOf } from './paths.ts';
import { withoutAddresses } from './redact.ts';

const MASK = '[masked]';
const PRIVATE_KEY =
  /(-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----)((?:(?!-----)[\s\S]){40,20000})(?=-----END)/g;
/** Tokens that their issuers mark with a prefix. */
const MARKED_TOKEN =
  /(?<![\w-])(?:(?:AKIA|ASIA)[A-Z0-9]{16}|gh[pousr]_\w{36,}|github_pat_\w{22,}|glpat-[\w-]{20,}|npm_[A-Za-z0-9]{36,}|pypi-[\w-]{50,}|xox[abprs]-[\w-]{10,}|[sr]k_(?:live|test)_\w{16,}|sk-(?=[\w-]{0,60}\d)[\w-]{32,}|AIza[\w-]{35}|eyJ[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{10,})|(?<=hooks\.slack\.com\/services\/)[\w/]{20,}/g;
/** A name, a sign that gives it a value, and that value in quotes: an assignment or a pair. */
const QUOTED_VALUE =
  /(?<![\w-])([\w-]{2,80})(["']?\]?(?:: *(?:str|string))? *(?::=|=>|[:=]) *b?(["'`]))([^\s"'`]{6,})(?=\3)/g;
const BARE_VALUE = /(?<![\w-])([\w-]{2,80})([ \t]*[:=][ \t]*)(?![|>[]|["']\[masked)(?=(\S.*))/g;
/** Literals that are joined within brackets, as a long key is in Python. */
const JOINED_VALUE = /(?<![\w-])([\w-]{2,80})( *= *\(\s*)((?:b?(["'])[^\s"']+\4\s*\+?\s*)+)(?=\))/g;
const IN_ADDRESS =
  /(:\/\/(?:[^\s/@:'"]*:|(?=\w{20,}@)))([^\s/@'"]+)(?=@)|([?&]([\w-]{1,40})=)([^\s&#'"`$%{)]{8,})/g;
/** There `password` is given its word in another language. */
const TRANSLATIONS = /(^|\/)(locales?|lang|i18n|translations)\//;
const ELEMENT = /<([\w-]{2,80})>([^\s<]{6,})(?=<\/)/g;
/** In these languages `a@b.c` may be code, so an address is one only in a string or a comment. */
const HAS_AT_SIGN_IN_CODE = /\.(pyi?|rb|jl|r|kts?|rs|swift|m|hs|scala|java|cs|ex|ml)$/i;
const STRING_OR_COMMENT =
  /"{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?:#|\/\/|--).*/g;
const SETTINGS_FILE =
  /^\.env|^\.(npmrc|pypirc|netrc)$|^(Dockerfile|credentials)|\.(env|ini|cfg|conf|properties|toml|ya?ml|tfvars|sh)$/;

/**
 * Where a text holds a private key or a marked token. Placeholders and session tokens do not count.
 */
export function findKeys(text: string): { offset: number; shown: string }[] {
  const keys = [...text.matchAll(PRIVATE_KEY)].filter(
    ([, start, body]) => !start?.includes('ENCRYPTED') && /[A-Za-z\d+/]{60}/.test(body ?? ''),
  );
  const tokens = [...text.matchAll(MARKED_TOKEN)].filter(
    ([token]) => !/example|x{6}|0{8}|123456|^eyJ|^AIza/i.test(token) && /[A-Z\d]/.test(token),
  );
  return [
    ...keys.map(({ index }) => ({ offset: index, shown: 'a private key' })),
    ...tokens.map(({ index, 0: token }) => ({
      offset: index,
      shown: `${token.slice(0, 4)}${MASK}`,
    })),
  ];
}

const SURE_NAME =
  /(password|passwd|passphrase|secret|(api|access|private|secret|signing|encryption)_?key|(api|access|auth|refresh|bot)_?token)$/;
/** These name other things too, so the value has to look like a secret. */
const SHORT_NAME = /(^|_)(token|key|pass|pwd|pw|auth|bearer|credentials?|salt|sk|pat)$/;

function isSecret(name: string, written: string): boolean {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|-/g, '_').toLowerCase();
  const value = written.replace(/^["']|["'],?$/g, '');
  const isNoText =
    /^([$<{%]|\[masked|(true|false|null|none|write|read|inherit)\b|-?\d*\.\d|\d{1,5}$|\d+e-?\d+$|$)/i;
  if (isNoText.test(value)) return false;
  // A constant or a label that only repeats its name.
  const letters = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  if (SURE_NAME.test(words)) return letters(value) !== letters(name);
  if (!SHORT_NAME.test(words)) return false;
  const run = value.split(/[^A-Za-z\d+/!@#]/).sort((a, b) => b.length - a.length)[0] ?? '';
  if (/(pass|pwd|pw)$/.test(words))
    return value.length >= 6 && /[\d!@#]/.test(run) && /[a-z]/i.test(run);
  return run.length >= 12 && (run.match(/[a-z]\d|\d[a-z]/gi) ?? []).length >= 2;
}

/** For whole files that leave the repository. Lines keep their numbers. */
export function maskSecrets(path: string, text: string): string {
  const quoted = text
    .replace(PRIVATE_KEY, (_, start: string, key: string) => start + key.replace(/[^\r\n]+/g, MASK))
    .replace(MARKED_TOKEN, MASK)
    .replace(QUOTED_VALUE, (whole, name: string, sign: string, _, value: string) =>
      isSecret(name, value) && !TRANSLATIONS.test(path) ? name + sign + MASK : whole,
    )
    .replace(JOINED_VALUE, (whole, name: string, sign: string, parts: string) =>
      isSecret(name, parts)
        ? name + sign + parts.replace(/(?<=["'])[^\s"']+(?=["'])/g, MASK)
        : whole,
    )
    .replace(
      IN_ADDRESS,
      (whole, user?: string, password = '', lead = '', name = '', value = '') => {
        if (user) return /^[$<{%]/.test(password) ? whole : user + MASK;
        return isSecret(name.replace(/^sig\w*/, 'key'), value) ? lead + MASK : whole;
      },
    )
    .replace(ELEMENT, (whole, name: string, value: string) =>
      isSecret(name, value) ? `<${name}>${MASK}` : whole,
    );
  const masked =
    SETTINGS_FILE.test(nameOf(path)) && !TRANSLATIONS.test(path)
      ? quoted.replace(/.+/g, maskBareValue)
      : quoted;
  return HAS_AT_SIGN_IN_CODE.test(path)
    ? masked.replace(STRING_OR_COMMENT, withoutAddresses)
    : withoutAddresses(masked);
}

/** In a file of settings a value needs no quotes, and runs to the end of its line. */
function maskBareValue(line: string): string {
  for (const { 0: lead, 1: name = '', 3: value = '', index } of line.matchAll(BARE_VALUE))
    if (isSecret(name, value.replace(/\s+#.*/, '').trim()))
      return line.slice(0, index) + lead + MASK;
  return line;
}
