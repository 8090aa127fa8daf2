import { availableParallelism } from 'node:os';
import { ToolkitError } from '../../base/errors.ts';
import { MachineFailure } from '../../base/machine-failure.ts';
import { LAUNCHER } from '../../base/own-files.ts';
import type { Job } from './job.ts';
import { type Death, NO_MEMORY, ParserProcess, type Task } from './process.ts';

/** `failure` completes the sentence "not read, because". */
export type Outcome = { value: unknown } | { failure: string };

const MOST_PROCESSES = 4;
/** Another process has to start and warm up, which pays only when this much source waits. */
const BYTES_BEHIND = 12 * 2 ** 20;
/** Enough that a process never waits for the next file, and little enough that all end together. */
const BYTES_IN_HAND = 256 * 2 ** 10;
const IDLE_SECONDS = 3;
const TOO_SLOW = 'too slow';
/** No file can make a process get these. */
const SIGNALS_FROM_OUTSIDE = ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP', 'SIGQUIT', 'SIGXCPU'];

export class UnloadableParser extends ToolkitError {
  readonly reason: string;

  constructor(reason: string) {
    super(
      `The parser could not be started: ${reason}.`,
      process.versions.pnp
        ? `It runs under Yarn Plug'n'Play here. Use a newer Node or Yarn, or \`sh ${LAUNCHER}\`, which installs the toolkit apart.`
        : 'Check that memory and processes are not capped too low, then install the toolkit again.',
    );
    this.reason = reason;
  }
}

/**
 * Parses in child processes. A native parser that overflows its stack takes its whole process with
 * it, threads included, so only a process keeps that to the one file.
 */
export class ParserPool {
  readonly #secondsPerFile: number;
  readonly #processes = new Set<ParserProcess>();
  readonly #waiting: Task[] = [];
  #bytesWaiting = 0;
  #clock: NodeJS.Timeout | undefined;

  constructor(secondsPerFile: number) {
    this.#secondsPerFile = secondsPerFile;
  }

  /** Lets a process start while git is still reading. */
  start(): void {
    if (this.#processes.size === 0) this.#addProcess();
  }

  run(job: Job): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.#enqueue({
        job,
        settle(reply) {
          if ('unloadable' in reply) reject(new UnloadableParser(reply.unloadable));
          else if ('interrupted' in reply) reject(new MachineFailure(reply.interrupted));
          else resolve(reply);
        },
      });
      this.#handOut();
    });
  }

  #enqueue(task: Task): void {
    this.#waiting.push(task);
    this.#bytesWaiting += task.job.content.length;
  }

  #addProcess(): void {
    const added: ParserProcess = new ParserProcess(
      () => this.#handOut(),
      (death) => this.#recover(added, death),
    );
    this.#processes.add(added);
    // Ticks are counted instead of time, so that a sleeping laptop does not make a file look slow.
    this.#clock ??= setInterval(() => this.#tick(), 1000).unref();
  }

  #handOut(): void {
    if (this.#waiting.length === 0) return;
    const { size } = this.#processes;
    const isBehind =
      this.#bytesWaiting > BYTES_BEHIND && size < Math.min(availableParallelism(), MOST_PROCESSES);
    if (size === 0 || isBehind) this.#addProcess();
    for (const parser of this.#processes) {
      while (parser.bytesInHand < BYTES_IN_HAND && this.#waiting.length > 0) {
        const task = this.#waiting.shift() as Task;
        this.#bytesWaiting -= task.job.content.length;
        parser.give(task);
      }
    }
  }

  #tick(): void {
    for (const parser of this.#processes) {
      const isIdle = parser.tasks.length === 0;
      if (++parser.silentSeconds <= (isIdle ? IDLE_SECONDS : this.#secondsPerFile)) continue;
      this.#processes.delete(parser);
      parser.stop(TOO_SLOW);
    }
    if (this.#processes.size > 0) return;
    clearInterval(this.#clock);
    this.#clock = undefined;
  }

  /** A file is blamed only for a second death, since the first may have come from outside. */
  #recover(
    parser: ParserProcess,
    { cause, wasParsing, unanswered: [first, ...others] }: Death,
  ): void {
    this.#processes.delete(parser);
    for (const task of others) this.#enqueue(task);
    if (wasParsing && cause === TOO_SLOW) {
      first?.settle({ interrupted: `parsing it took more than ${this.#secondsPerFile} seconds` });
    } else if (first && !first.isSuspect) {
      this.#enqueue({ ...first, isSuspect: true });
    } else if (wasParsing && cause === NO_MEMORY) {
      first?.settle({ interrupted: 'the parser ran out of memory' });
    } else if (wasParsing && !SIGNALS_FROM_OUTSIDE.includes(cause)) {
      first?.settle({ failure: 'it crashes the parser' });
    } else if (first) {
      const unloadable =
        cause === 'SIGKILL' ? 'it was killed twice, as happens when memory runs out' : cause;
      for (const task of [first, ...this.#waiting.splice(0)]) task.settle({ unloadable });
      this.#bytesWaiting = 0;
    }
    this.#handOut();
  }
}
