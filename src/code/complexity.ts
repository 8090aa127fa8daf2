import type { Project } from '../project/project.ts';
import { fullName, loadOutlines } from './outlines.ts';
import { loadBranchLines } from './symbols.ts';

export interface FunctionComplexity {
  name: string;
  line: number;
  /** With those of the functions inside it, unless the outline lists these by themselves. */
  branches: number;
}

export async function loadFunctionComplexity(
  project: Project,
  path: string,
): Promise<FunctionComplexity[]> {
  const [outlines, branchLines] = await Promise.all([
    loadOutlines(project, [path]),
    loadBranchLines(project, [path]),
  ]);
  const innermostFirst = (outlines.get(path) ?? []).toSorted(
    (a, b) => a.endLine - a.line - (b.endLine - b.line),
  );
  // One without a branch is listed too, so that it is not taken for new once it gets some.
  const found = new Map<string, FunctionComplexity>(
    innermostFirst.map((symbol) => {
      const name = fullName(symbol);
      return [name, { name, line: symbol.line, branches: 0 }];
    }),
  );
  for (const at of branchLines.get(path) ?? []) {
    const symbol = innermostFirst.find(({ line, endLine }) => line <= at && at <= endLine);
    if (!symbol) continue;
    const name = fullName(symbol);
    found.set(name, { name, line: symbol.line, branches: (found.get(name)?.branches ?? 0) + 1 });
  }
  return [...found.values()];
}
