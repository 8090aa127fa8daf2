import { recordOf } from '../base/collections.ts';
import { type Request, readingAround, readyToSend } from '../base/requests.ts';
import type { Read } from '../commands/operations.ts';

const MOST_KEPT = 200;

/** What a client was led to and has not read: the places of its hits, and the rest of cut files. */
export class Unread {
  #leads: { path: string; line: number; request: Request }[] = [];

  note(op: string, result: Record<string, unknown>, reads: readonly Read[]): void {
    const isRead = ({ path, line }: { path: string; line: number }): boolean =>
      op !== 'grep' &&
      reads.some((read) => read.path === path && read.start_line <= line && line <= read.end_line);
    const hits = [result.hits ?? []]
      .flat()
      .map(recordOf)
      .map((hit) => {
        const [path, line] = [String(hit.path), Number(hit.line)];
        return { path, line, request: readingAround(path, line) };
      });
    const [path, line] = [String(result.path), Number(result.end_line) + 1];
    const isCut = op === 'read_file' && result.truncated && line <= Number(result.total_lines);
    const rest = isCut ? [{ path, line, request: { op, args: { path, start_line: line } } }] : [];
    this.#leads = [...rest, ...hits, ...this.#leads.filter((lead) => !isRead(lead))].slice(
      0,
      MOST_KEPT,
    );
  }

  /** The refused request, and then the newest leads. */
  after(refused: Request): Request[] {
    return readyToSend([refused, ...this.#leads.map(({ request }) => request)]);
  }
}
