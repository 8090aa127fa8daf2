import type { Place, Value } from '../../constants/value.ts';
import { copyFields, Fields, Namespace } from '../../constants/value.ts';
import { singular } from '../shared/models.ts';
import type { Router } from '../shared/router.ts';
import { spellingOf, spellingsOf } from '../shared/values.ts';

const ACTIONS = [
  { name: 'index', methods: ['GET'], isOfOne: false, end: '' },
  { name: 'create', methods: ['GET'], isOfOne: false, end: '/create' },
  { name: 'store', methods: ['POST'], isOfOne: false, end: '' },
  { name: 'show', methods: ['GET'], isOfOne: true, end: '' },
  { name: 'edit', methods: ['GET'], isOfOne: true, end: '/edit' },
  { name: 'update', methods: ['PUT', 'PATCH'], isOfOne: true, end: '' },
  { name: 'destroy', methods: ['DELETE'], isOfOne: true, end: '' },
];

interface Resource {
  /** As in `photos` or `photos.comments`. */
  name: string;
  isApi: boolean;
  options: Value;
  at: Place;
}

/**
 * Gives the object on which `only` and its like are called. Each of them writes the routes anew.
 */
export function addResource(
  parent: Router,
  { name, isApi, options: given, at }: Resource,
  actionOf: (name: string) => Value,
): Value {
  const group = parent.group('');
  const options = copyFields(new Fields(), given);
  const write = (): void => {
    const parameters = options.get('parameters');
    const keyOf = (part: string): string =>
      spellingOf(parameters instanceof Fields ? parameters.get(part) : undefined) ??
      singular(part).replaceAll('-', '_');
    const [, prefix = '', nested = ''] = /^(.*\/)?([^/]*)$/.exec(name) ?? [];
    const parts = nested.split('.').map((part) => ({ part, key: `{${keyOf(part)}}` }));
    const own = parts.pop();
    const above = prefix + parts.map(({ part, key }) => `${part}/${key}/`).join('');
    const isListed = (action: string, end: string): boolean =>
      !(isApi && end !== '') &&
      !spellingsOf(options.get('except')).includes(action) &&
      (!options.has('only') || spellingsOf(options.get('only')).includes(action));
    group.additions.length = 0;
    group.use([options.get('middleware')]);
    for (const { name: action, methods, isOfOne, end } of ACTIONS.filter((each) =>
      isListed(each.name, each.end),
    )) {
      const path = isOfOne
        ? `${options.has('shallow') ? prefix : above}${own?.part}/${own?.key}`
        : `${above}${own?.part}`;
      group.route(methods, path + end, [actionOf(action)], at);
    }
  };
  write();
  const pending = new Namespace();
  pending.find = (method) => ({
    value: (args) => {
      if (method === 'parameter')
        options.set('parameters', new Fields([[String(args[0]), args[1]]]));
      else options.set(method, method === 'parameters' ? args[0] : args.flat());
      write();
      return pending;
    },
  });
  return pending;
}
