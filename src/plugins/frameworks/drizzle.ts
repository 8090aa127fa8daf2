import { isClosure } from '../constants/closures.ts';
import type { Value } from '../constants/value.ts';
import { Fields, Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { keysOf, modelAt } from './shared/models.ts';
import { chainOf, named, spellingOf } from './shared/values.ts';

const TABLE =
  /^drizzle-orm\/.*\.(\w+Table(\.withRLS)?|\w+TableCreator\(\)|\w+Schema\(\)\.table)\(\)$/;

export const drizzle: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: /['"]drizzle-orm\/[\w-]+-core['"]/,
    calls: /Table\(/,
    watch: (application) => ({ found: () => ({ models: tablesOf(application) }) }),
  },
};

function tablesOf(application: Application): ModelFact[] {
  const nameOf = (table: Unknown): string => table.name ?? spellingOf(table.args[0]) ?? '';
  const tableIn = (column: Value): string | undefined => {
    const table = chainOf(column).find(({ origin }) => TABLE.test(origin));
    return table && nameOf(table);
  };
  return application.callsOf(TABLE).map((call) => {
    const { at, args, of: creator } = call;
    const run = (value: Value, ...given: Value[]): Value =>
      isClosure(value) ? application.call(value, given, at) : value;
    const columns = run(args[1], new Unknown(at));
    // A creator gives each table a prefix.
    const rename = creator instanceof Unknown ? creator.args.find(isClosure) : undefined;
    const references = [...(columns instanceof Fields ? columns : [])].flatMap(([, column]) =>
      named(chainOf(column), 'references'),
    );
    return modelAt('Drizzle', at, {
      name: nameOf(call),
      table: spellingOf(rename ? run(rename, args[0]) : args[0]) ?? '',
      fields: keysOf(columns),
      relations: references.map(({ args: [target] }) => tableIn(run(target))),
    });
  });
}
