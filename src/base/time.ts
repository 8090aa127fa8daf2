export const SECONDS_PER_DAY = 86_400;

/** UTC to the second, as in `2021-03-01T09:30:00Z`. */
export function isoDate(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace('.000Z', 'Z');
}
