import { ClassValue } from '../../constants/classes.ts';
import { closureOf, isClosure } from '../../constants/closures.ts';
import type { Value } from '../../constants/value.ts';
import { Fields, fieldAt, namedIn, positionalIn, Unknown } from '../../constants/value.ts';
import type { Application } from '../shared/application.ts';
import { type Code, type RouteFact, WHOLE } from '../shared/found.ts';
import { pascalCase } from '../shared/models.ts';
import { codeAt, codeOf, lastName, named, spellingsOf } from '../shared/values.ts';

/** The method behind `admin/posts#index`, and the filters that run before it. */
export function actionOf(
  application: Application,
  root: string,
  controller: string,
  action: string,
): Pick<RouteFact, 'handler' | 'middleware' | 'template'> {
  const name = `${controller}#${action}`;
  const path = application.program.files.tree.find(
    `${root}app/controllers/${controller}_controller.rb`,
  );
  const exported = path === undefined ? undefined : application.exportsOf(path);
  const written = `${pascalCase(controller.replace(/.*\//, ''))}Controller`;
  const type = exported instanceof Fields ? exported.get(written) : undefined;
  if (!(type instanceof ClassValue))
    return { handler: { name, ...(path && { at: { path, ...WHOLE } }) }, middleware: [] };
  const method = type.member(action)?.value();
  return {
    handler: { ...(method ? codeOf(method) : codeAt(type.source)), name },
    middleware: filtersOf(type, action, application),
    template: `${root}app/views/${controller}/${action}.`,
  };
}

const FILTER = /^((prepend_|skip_)?before|around)_action\(\)$/;
const declaredFilters = new WeakMap<ClassValue, Unknown[]>();

/** Also those of a concern's `included` block, and of the class methods that a concern adds. */
function filterCallsOf(type: ClassValue, application: Application): Unknown[] {
  const during = (block: Value, args: Value[]): Unknown[] => {
    const before = application.callsOf(FILTER).length;
    application.call(block, args, type.source);
    return application.callsOf(FILTER).slice(before);
  };
  const all = type.lineage().toReversed();
  const macros = all.flatMap((owner) =>
    named(owner.decorators(), 'class_methods')
      .flatMap(({ args }) => args.filter(isClosure).flatMap(({ code }) => code.body))
      .flatMap((statement) =>
        statement.is === 'declare' && statement.value.is === 'function'
          ? closureOf(statement.value, owner.scope, owner.interpreter)
          : [],
      ),
  );
  return all
    .flatMap((each) => each.decorators())
    .flatMap((call): Unknown[] => {
      if (!(call instanceof Unknown)) return [];
      if (FILTER.test(call.origin)) return [call];
      if (lastName(call) === 'included') return during(call.args[0], []);
      const macro = macros.find(({ code }) => code.name === lastName(call));
      // A macro mostly hands its `only` and `except` on.
      return (macro ? during(macro, []) : []).map(
        (inner) => new Unknown(inner.at, inner.origin, [...call.args, ...inner.args]),
      );
    });
}

function filtersOf(type: ClassValue, action: string, application: Application): Code[] {
  let filters: string[] = [];
  const calls = declaredFilters.get(type) ?? filterCallsOf(type, application);
  declaredFilters.set(type, calls);
  for (const call of calls) {
    const options = namedIn(call.args);
    const lists = (key: string): boolean => spellingsOf(fieldAt(options, key)).includes(action);
    if (options?.has('only') ? !lists('only') : lists('except')) continue;
    const names = positionalIn(call.args).filter((arg) => typeof arg === 'string');
    filters = filters.filter((filter) => !names.includes(filter));
    if (lastName(call) !== 'skip_before_action') filters.push(...names);
  }
  return filters.map((name) => {
    const method = type.member(name)?.value();
    return { ...(method && codeOf(method)), name };
  });
}
