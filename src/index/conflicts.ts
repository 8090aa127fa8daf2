const CONFLICT =
  /^<{7,}(?: .*)?\n([\s\S]*?)^(?:\|{7,}(?: .*)?\n[\s\S]*?^)?={7,}\n([\s\S]*?)^>{7,}(?: .*)?(?:\n|$(?![\s\S]))/gm;

/** The two texts that a merge could not join, or the one text where there is no conflict. Expects `\n` line ends. */
export function conflictSides(text: string): string[] {
  if (!text.includes('<<<<<<<')) return [text];
  const ours = text.replace(CONFLICT, '$1');
  return ours === text ? [text] : [ours, text.replace(CONFLICT, '$2')];
}
