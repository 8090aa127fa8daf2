const MARKER = /^(?:<{7,}(?: [^\n]*)?|\|{7,}(?: [^\n]*)?|={7,}|>{7,}(?: [^\n]*)?)$/gm;

/**
 * The two texts that a merge could not join, or the one text where there is no conflict. Expects
 * `\n` line ends.
 */
export function conflictSides(text: string): string[] {
  if (!text.includes('<<<<<<<')) return [text];
  let ours = '';
  let theirs = '';
  let copied = 0;
  let open:
    | { start: number; oursStart: number; oursEnd?: number; theirsStart?: number }
    | undefined;
  for (const { 0: marker, index } of text.matchAll(MARKER)) {
    const next = index + marker.length + 1;
    if (!open) {
      if (marker.startsWith('<')) open = { start: index, oursStart: next };
    } else if (open.theirsStart === undefined) {
      if (/^[|=]/.test(marker)) open.oursEnd ??= index;
      if (marker.startsWith('=')) open.theirsStart = next;
    } else if (marker.startsWith('>')) {
      const shared = text.slice(copied, open.start);
      ours += shared + text.slice(open.oursStart, open.oursEnd);
      theirs += shared + text.slice(open.theirsStart, index);
      copied = next;
      open = undefined;
    }
  }
  return copied === 0 ? [text] : [ours + text.slice(copied), theirs + text.slice(copied)];
}
