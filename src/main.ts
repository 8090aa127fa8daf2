import { runCommandLine } from './cli/main.ts';

/**
 * Runs one command line and gives its exit status. The executable and the Action both start here.
 */
export function main(args: string[]): Promise<number> {
  return runCommandLine(args, {
    ci: () => import('./ci/main.ts'),
    mcp: () => import('./serve/mcp.ts'),
    jsonl: () => import('./serve/jsonl.ts'),
  });
}
