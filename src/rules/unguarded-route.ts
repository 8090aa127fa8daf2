import { groupBy } from '../base/collections.ts';
import { splitLines } from '../code/texts.ts';
import { loadInventory } from '../map/inventory.ts';
import type { RouteFact } from '../plugins/frameworks/shared/found.ts';
import { languageNameOf } from '../plugins/languages/all.ts';
import type { Rule } from './rule.ts';
import { risk } from './shared/risk.ts';
import { TRIAGED_LANGUAGES } from './shared/security-rows.ts';

const GUARD =
  /auth|log(ged)?_?in|signed_?in|admin|permission|protect|jwt|guard|role|staff|require|current_?(active_?)?(super)?user|token|access|\bcan|ensure|restrict/i;
const MEANT_TO_BE_OPEN =
  /log_?(in|out)|sign_?-?(in|up|out)|regist|regis|reset|forgot|recover|verif|confirm|activat|invit|token|refresh|callback|oauth|auth|saml|sso|hook|health|ping|status|public|share|subscri|setup|install|session|contact/i;
const CHECKS_FOR_ITSELF = /\b(user|session|auth\w*|token|key|secret|signature|perm\w*|40[13])\b/i;
const LEAST_GUARDED = 3;

const guardsOf = ({ middleware }: RouteFact): string[] =>
  middleware
    .map(({ name }) => name)
    .filter((name) => GUARD.test(name) && !/^require_(GET|POST|http|safe)/.test(name));

/**
 * Reading is often open where writing is not, and anyone may create an account or a message. So
 * this takes only a route that changes one thing that exists, or lies below `admin`.
 */
function needsGuard({ method, route }: RouteFact): boolean {
  const namesOne = /[:{<[]\w/.test(route);
  return (
    /^(PUT|PATCH|DELETE)$/.test(method) ||
    /\/admin\b/.test(route) ||
    (namesOne && /\/(delete|remove|edit|update)\b/.test(route))
  );
}

export const rule: Rule = {
  async audit({ project, texts }) {
    const routes = (await loadInventory(project)).routes.filter(
      ({ path, protocol, isPartial }) =>
        !protocol && !isPartial && TRIAGED_LANGUAGES.includes(languageNameOf(path) ?? ''),
    );
    const checksForItself = ({ handler: { at } }: RouteFact): boolean =>
      !at ||
      CHECKS_FOR_ITSELF.test(
        splitLines(texts.get(at.path) ?? '')
          .slice(at.line - 1, at.lastLine)
          .join('\n')
          .replace(/\bUser\b/g, ''),
      );
    return [...groupBy(routes, ({ path }) => path).values()].flatMap((siblings) => {
      const guarded = siblings.filter((route) => guardsOf(route).length > 0);
      const [example] = guarded;
      if (!example || guarded.length < Math.max(LEAST_GUARDED, siblings.length * 0.6)) return [];
      return siblings
        .filter(
          (route) =>
            route.middleware.length <= example.middleware.length && !guarded.includes(route),
        )
        .filter(
          (route) =>
            needsGuard(route) && !MEANT_TO_BE_OPEN.test(route.route) && !checksForItself(route),
        )
        .map(({ method, route, path, line }) =>
          risk(
            [path],
            `${method} ${route} has no guard, though ${guarded.length} of the ${siblings.length} routes in ${path} have one, such as ${guardsOf(example)[0]}.`,
            [
              { path, line, detail: 'declares the route' },
              { path, line: example.line, detail: 'declares one that is guarded' },
            ],
            `${method} ${route}`,
          ),
        );
    });
  },
};
