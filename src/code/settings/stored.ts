import { digest } from '../../base/hash.ts';
import type { Project } from '../../project/project.ts';
import { loadSurroundingsKey } from '../graph/surroundings.ts';

export interface FromConfigs {
  /** The files that it was read from. */
  inputs: string[];
  /** False where a partial clone lacks one of them. */
  isComplete: boolean;
}

/**
 * Caches what `evaluate` gives, which may depend only on the surroundings, on `question` and on the
 * files that it asks for. So the last evaluation's inputs tell under which key to look, and a warm
 * run evaluates nothing.
 */
export async function storedEvaluation<Result extends FromConfigs>(
  project: Project,
  name: string,
  question: unknown,
  evaluate: () => Promise<Result>,
): Promise<Result> {
  const { cache, snapshot } = project;
  const key = digest((await loadSurroundingsKey(project)).key, JSON.stringify(question));
  const lastInputs = cache.table<string[]>(`${name}-inputs`, 20);
  const table = cache.table<Result>(name, 20);
  const keyOf = (inputs: string[]): string =>
    digest(key, ...inputs.map((path) => `${path} ${snapshot.entries.get(path)?.id}`));
  const inputs = lastInputs.get(key);
  const stored = inputs && table.get(keyOf(inputs));
  if (stored) return stored;

  const result = await evaluate();
  if (!result.isComplete) return result;
  lastInputs.set(key, result.inputs);
  table.set(keyOf(result.inputs), result);
  return result;
}
