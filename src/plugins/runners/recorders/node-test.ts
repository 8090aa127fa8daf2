import { randomUUID } from 'node:crypto';
import { deserialize } from 'node:v8';
import type { Desk } from './desk.ts';
import { FAILED, INTERRUPTED, SKIPPED } from './take.ts';
import { startWatching } from './watcher.ts';

interface TestEvent {
  type: string;
  data?: { skip?: unknown; todo?: unknown };
}

const V8_HEADER = 0xff;
/** Each event follows V8's header and its own length. */
const FRAME_START = 6;
const FILTER = /^--test-(name-pattern|skip-pattern|only)/;

/** `node --test` starts a process for each file, which reports its events on standard output. */
export function recordNodeTest(desk: Desk): void {
  const test = process.argv[1] ?? '';
  // Node reads the counters itself as it exits, and a reading resets them.
  if (process.env.NODE_V8_COVERAGE) {
    desk.putTake({ test, read: [], listed: [], failure: "ran under Node's own coverage" });
    return;
  }
  const name = randomUUID();
  desk.putTake({ test, read: [], listed: [], failure: INTERRUPTED }, name);
  const take = startWatching(desk, true);
  let passed = 0;
  let hasSkipped = process.execArgv.some((option) => FILTER.test(option));
  let hasFailed = false;
  process.stdout.write = new Proxy(process.stdout.write, {
    apply(write, stream, given) {
      const { type, data } = eventIn(given[0]) ?? {};
      passed += Number(type === 'test:pass');
      hasSkipped ||= Boolean(data?.skip);
      hasFailed ||= type === 'test:fail' && !data?.todo;
      return Reflect.apply(write, stream, given);
    },
  });
  process.on('exit', (status) => {
    const sight = take();
    const failure = hasFailed || status !== 0 ? FAILED : passed === 0 ? INTERRUPTED : undefined;
    desk.putTake(
      { ...sight, test, failure, gap: sight.gap ?? (hasSkipped ? SKIPPED : undefined) },
      name,
    );
  });
}

function eventIn(chunk: unknown): TestEvent | undefined {
  if (!Buffer.isBuffer(chunk) || chunk[0] !== V8_HEADER) return undefined;
  try {
    return deserialize(chunk.subarray(FRAME_START));
  } catch {
    return undefined;
  }
}
