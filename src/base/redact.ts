/**
 * For text that goes from the repository into a file of ours: no credential in a URL, and no e-mail
 * address.
 */
export function redact(text: string): string {
  return withoutAddresses(withoutCredentials(text));
}

function withoutCredentials(text: string): string {
  if (!text.includes('@') && !text.includes('://')) return text;
  return text
    .replace(/(:\/\/)(?!git@|[^\s/@]*(?:\$\{|\{)[^\s/@]*\}@)[^\s/@]+@/g, '$1')
    .replace(
      /([?&][\w-]*(?:token|key|secret|password|signature|auth)[\w-]*=)[^\s&#'"`${)]+/gi,
      '$1…',
    );
}

const ADDRESS = /(?<![\w./+-])(?!git@)[\w.+-]+@[a-z][\w-]*(?:\.[\w-]+)*\.([a-z]{2,})\b(?![/(])/gi;
/** As in `logo@dark.png` and `getty@tty1.service`. */
const ENDING_OF_A_FILE =
  /^(png|jpe?g|gif|svg|webp|avif|ico|mp[34]|[cm]?[jt]sx?|json|s?css|html|svelte|vue|txt|ya?ml|patch|tgz|service)$/i;

export function withoutAddresses(text: string): string {
  if (!text.includes('@')) return text;
  return text.replace(ADDRESS, (whole, ending: string) =>
    ENDING_OF_A_FILE.test(ending) ? whole : '[e-mail]',
  );
}
