import { readSources } from '../code/readings.ts';
import type { ModelFact } from '../plugins/frameworks/shared/found.ts';
import { modelAt } from '../plugins/frameworks/shared/models.ts';
import { callsIn, literalOf } from '../plugins/languages/program-walk.ts';
import type { Project } from '../project/project.ts';

/** The tables that the migrations of Knex, Kysely and their like leave, run in this order. */
export async function builtTables(project: Project, migrations: string[]): Promise<ModelFact[]> {
  const programs = await readSources(
    project,
    migrations.filter((path) => /\.[cm]?[jt]s$/.test(path)),
    'constants',
  );
  const tables = new Map<string, ModelFact>();
  for (const [path, program] of programs) {
    const calls = callsIn(program || []);
    const undoing = calls.find(({ owner }) => owner?.name === 'down')?.owner;
    const start = Math.min(
      ...calls.filter(({ owner }) => owner?.name === 'down').map(({ node }) => node.line),
    );
    const inOrder = calls
      .filter(({ node }) => !undoing || node.line < start || node.line > undoing.lastLine)
      .sort((a, b) => a.node.line - b.node.line);
    for (const { callee, node } of inOrder) {
      const [, verb] = /\.(create|drop|rename)Table(If\w+)?$/.exec(callee) ?? [];
      const [first, second] = node.args.map(literalOf);
      const table = verb === 'rename' ? second : first;
      if (!verb || typeof table !== 'string') continue;
      if (verb !== 'create') tables.delete(String(first));
      if (verb !== 'drop')
        tables.set(table, modelAt('SQL', { path, line: node.line }, { name: table, table }));
    }
  }
  return [...tables.values()];
}
