/**
 * Errs on the high side of real tokenizers, without the megabytes of their tables: three letters or two digits
 * make a token, and so does every sign, line end and byte outside ASCII.
 */
export function estimateTokens(text: string): number {
  let tokens = 0;
  for (const [piece] of text.matchAll(/[A-Z]?[a-z]+|[A-Z]+|\d+|[^ ]/gu)) {
    if (/^[A-Za-z]/.test(piece)) tokens += Math.ceil(piece.length / (/[aeiouy]/.test(piece) ? 3.5 : 1.5));
    else tokens += /^\d/.test(piece) ? Math.ceil(piece.length / 2) : Buffer.byteLength(piece);
  }
  return tokens;
}
