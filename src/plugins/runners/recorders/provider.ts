// Vitest loads this file by its path, perhaps in a browser, where there is nothing to record.
export default (globalThis.process as unknown as Record<symbol, object> | undefined)?.[
  Symbol.for('toolkit.vitest')
] ?? {};
