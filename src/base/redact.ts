/**
 * For text that goes from the repository into a file of ours: no credential in a URL, and no e-mail
 * address.
 */
export function redact(text: string): string {
  if (!text.includes('@') && !text.includes('://')) return text;
  return text
    .replace(/(:\/\/)(?!git@|[^\s/@]*(?:\$\{|\{)[^\s/@]*\}@)[^\s/@]+@/g, '$1')
    .replace(
      /([?&][\w-]*(?:token|key|secret|password|signature|auth)[\w-]*=)[^\s&#'"`${)]+/gi,
      '$1…',
    )
    .replace(
      /(?<![\w./+-])(?!git@)[\w.+-]+@[a-z][\w-]*(?:\.[\w-]+)*\.[a-z]{2,}\b(?!\/)/gi,
      '[e-mail]',
    );
}
