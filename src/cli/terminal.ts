import type { ProgressListener } from '../base/progress.ts';
import { formatNumber } from '../base/wording.ts';

const QUIET_AT_FIRST_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY === true && TERM !== 'dumb';
}

/**
 * One line that rewrites itself. It appears only on a terminal, and only once a run has become
 * slow.
 */
export function progressLine(stream: NodeJS.WriteStream): {
  update: ProgressListener;
  clear(): void;
} {
  const enabled = stream.isTTY === true && process.env.TERM !== 'dumb';
  let nextDraw = performance.now() + QUIET_AT_FIRST_MS;
  let drawn = false;
  return {
    update({ task, done, total }) {
      if (!enabled || performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MS;
      drawn = true;
      stream.write(`${CLEAR_LINE}${task}: ${formatNumber(done)} of ${formatNumber(total)}`);
    },
    clear() {
      if (drawn) stream.write(CLEAR_LINE);
      drawn = false;
    },
  };
}
