/** A code span that no text can break out of. Mentions and issue numbers inside it stay text. */
export function code(text: string): string {
  const oneLine = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
  const longestRun = (oneLine.match(/`+/g) ?? []).reduce(
    (longest, run) => Math.max(longest, run.length),
    0,
  );
  const fence = '`'.repeat(longestRun + 1);
  const padding = /^`|`$/.test(oneLine) ? ' ' : '';
  return fence + padding + oneLine + padding + fence;
}
