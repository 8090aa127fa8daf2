import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { packageFile } from '../../base/load.ts';
import { tellsOfNoMemory } from '../../base/machine-failure.ts';
import { frameStart, type Header, type Job, REPLY_DESCRIPTOR, type Reply } from './job.ts';

export interface Task {
  job: Job;
  settle(reply: Exclude<Reply, { ready: string }>): void;
  /** Set once a process has died over it. */
  isSuspect?: boolean;
}

export const NO_MEMORY = 'it ran out of memory';

/** Why a process ended: what we stopped it for, `NO_MEMORY`, its signal or what it printed. */
export interface Death {
  cause: string;
  /** False if it had not yet loaded the parser for the first of `unanswered`. */
  wasParsing: boolean;
  unanswered: Task[];
}

/** Four times Node's default, and half of what the system gives its main thread. */
const STACK_KILOBYTES = 3900;

function languageOf({ language }: Job): string {
  return typeof language === 'string' ? language : language.id;
}

/** Node runs the Action's TypeScript as it is. Everything else has been built. */
function entryFile(): string {
  const runsSource = import.meta.url.endsWith('.ts') && Reflect.get(process.features, 'typescript');
  return packageFile(runsSource ? 'src/code/parsers/child.ts' : 'dist/parser.cjs');
}

/**
 * One child process, which answers its tasks in order. While it has none, it does not keep Node
 * alive.
 */
export class ParserProcess {
  readonly tasks: Task[] = [];
  bytesInHand = 0;
  /** Counted by the pool's clock, and reset by every reply. */
  silentSeconds = 0;
  readonly #child: ChildProcess;
  readonly #loaded = new Set<string>();
  readonly #grammars = new Set<string>();
  #cause: string | undefined;

  constructor(onReplies: () => void, onDeath: (death: Death) => void) {
    this.#child = spawn(process.execPath, [`--stack-size=${STACK_KILOBYTES}`, entryFile()], {
      // A core dump must not land in the repository.
      cwd: tmpdir(),
      // Extra certificates triple the time that Node takes to start.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
      windowsHide: true,
    });
    let complaints = '';
    let unfinished = '';
    for (const pipe of this.#pipes()) pipe.on('error', () => {});
    this.#child.stderr?.on('data', (chunk: Buffer) => {
      complaints = (complaints + chunk).slice(0, 2000);
    });
    (this.#child.stdio?.[REPLY_DESCRIPTOR] as Socket | undefined)
      ?.setEncoding('utf8')
      .on('data', (chunk: string) => {
        const lines = chunk.split('\n');
        lines[0] = unfinished + lines[0];
        unfinished = lines.pop() ?? '';
        for (const line of lines) this.#receive(JSON.parse(line) as Reply);
        onReplies();
      });
    this.#child.on('error', ({ message }) => {
      this.#cause ??= message;
    });
    this.#child.on('close', (status, signal) => {
      const [first] = this.tasks;
      onDeath({
        cause:
          this.#cause ??
          (tellsOfNoMemory(complaints) ? NO_MEMORY : signal) ??
          /^\w*Error.*/m.exec(complaints)?.[0] ??
          `exit status ${status}`,
        wasParsing: first !== undefined && this.#loaded.has(languageOf(first.job)),
        unanswered: this.tasks,
      });
    });
    this.#keepNodeAlive(false);
  }

  give(task: Task): void {
    const { read, language, content, handWritten } = task.job;
    if (this.tasks.push(task) === 1) this.#keepNodeAlive(true);
    this.bytesInHand += content.length;
    if (typeof language !== 'string' && !this.#grammars.has(language.id)) {
      this.#grammars.add(language.id);
      this.#write({ read: 'grammar', language: language.id }, language.wasm);
    }
    this.#write({ read, language: languageOf(task.job), handWritten }, content);
  }

  stop(cause: string): void {
    this.#cause ??= cause;
    this.#child.kill('SIGKILL');
  }

  #write(header: Header, content: Buffer): void {
    this.#child.stdin?.write(Buffer.concat([frameStart(header, content), content]));
  }

  #receive(reply: Reply): void {
    this.silentSeconds = 0;
    if ('ready' in reply) {
      this.#loaded.add(reply.ready);
      return;
    }
    const task = this.tasks.shift() as Task;
    this.bytesInHand -= task.job.content.length;
    if (this.tasks.length === 0) this.#keepNodeAlive(false);
    task.settle(reply);
  }

  #pipes(): Socket[] {
    return (this.#child.stdio ?? []).filter(Boolean) as Socket[];
  }

  #keepNodeAlive(keeps: boolean): void {
    for (const handle of [this.#child, ...this.#pipes()]) handle[keeps ? 'ref' : 'unref']();
  }
}
