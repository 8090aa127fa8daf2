import { ClassValue } from '../../constants/classes.ts';
import { Fields, fieldAt, namedIn, positionalIn } from '../../constants/value.ts';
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
): Pick<RouteFact, 'handler' | 'middleware'> {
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
    middleware: filtersOf(type, action),
  };
}

function filtersOf(type: ClassValue, action: string): Code[] {
  let filters: string[] = [];
  const calls = type
    .lineage()
    .toReversed()
    .flatMap((each) => each.decorators());
  for (const call of named(
    calls,
    'before_action',
    'prepend_before_action',
    'around_action',
    'skip_before_action',
  )) {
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
