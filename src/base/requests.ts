/** One line for `serve --jsonl`. */
export interface Request {
  id?: number;
  op: string;
  args: Record<string, unknown>;
}

const MOST_REQUESTS = 10;
const LINES_BEFORE = 10;
const LINES_AFTER = 30;

export function readingAround(path: string, line: number): Request {
  const args = { path, start_line: Math.max(1, line - LINES_BEFORE), end_line: line + LINES_AFTER };
  return { op: 'read_file', args };
}

/** The first few that differ, with ids. */
export function readyToSend(requests: readonly Request[]): Request[] {
  return [...new Map(requests.map((request) => [JSON.stringify(request), request])).values()]
    .slice(0, MOST_REQUESTS)
    .map((request, at) => ({ id: at + 1, ...request }));
}
