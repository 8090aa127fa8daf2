/**
 * Digit groups by hand, since `toLocaleString` loads locale data and must not vary between
 * machines.
 */
export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? singular : plural}`;
}

/** `a, b and 40 more` */
export function someOf(items: readonly string[], limit: number): string {
  const shown = items.slice(0, limit).join(', ');
  return items.length > limit ? `${shown} and ${formatNumber(items.length - limit)} more` : shown;
}

export function shortId(commit: string): string {
  return commit.slice(0, 9);
}
