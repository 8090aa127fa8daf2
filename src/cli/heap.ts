const LONG_RUN_MS = 2000;

/**
 * V8 lets the heap grow to four times what is alive before it collects, which in a large repository
 * is gigabytes. Only a long run changes that, since any changed flag slows the loading of Node's
 * own modules.
 */
export function keepHeapSmall(): void {
  setTimeout(
    async () => (await import('node:v8')).setFlagsFromString('--heap-growing-percent=30'),
    LONG_RUN_MS,
  ).unref();
}
