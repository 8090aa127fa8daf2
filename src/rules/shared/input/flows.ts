import { groupBy } from '../../../base/collections.ts';
import { loadResolver } from '../../../code/graph/resolver.ts';
import { evaluateEach } from '../../../code/settings/constants.ts';
import { loadHandWritten, readTexts } from '../../../code/texts.ts';
import { fileFinders } from '../../../map/declaring-files.ts';
import { loadInventory } from '../../../map/inventory.ts';
import type { Place } from '../../../plugins/constants/value.ts';
import { isTestCode } from '../../../plugins/file-roles.ts';
import { isTemplate } from '../../../plugins/formats/template-files.ts';
import { languageOf } from '../../../plugins/languages/all.ts';
import { perProject } from '../../../project/project.ts';
import type { RuleId } from '../../all.ts';
import type { Problem, Rule } from '../../rule.ts';
import { risk } from '../risk.ts';
import { loadTriaged } from '../triaged-files.ts';
import { MAY_LEAVE_UNESCAPED } from './templates.ts';
import { MAY_READ_INPUT, Trace } from './trace.ts';
import type { Flow } from './watch.ts';

export interface Flows {
  flows: Flow[];
  gaps: Place[];
}

/** What the requests of an application do, one language at a time. */
export const loadFlows = perProject(async (project): Promise<Flows> => {
  const [all, { routes }, resolver, paths] = await Promise.all([
    loadTriaged(project),
    loadInventory(project),
    loadResolver(project),
    loadHandWritten(project),
  ]);
  const pages = paths.filter(
    (path) => (isTemplate(path) || path.endsWith('.html')) && !isTestCode(path),
  );
  const templates = new Map(
    [...(await readTexts(project, pages))].filter(([, text]) => MAY_LEAVE_UNESCAPED.test(text)),
  );
  const serving = new Set(routes.map(({ handler }) => handler.at?.path));
  const found: Flows = { flows: [], gaps: [] };
  for (const [language, files] of groupBy(all, ([path]) => languageOf(path))) {
    const wired = files.filter(([path, text]) => serving.has(path) || MAY_READ_INPUT.test(text));
    if (!language || wired.length === 0) continue;
    const texts = new Map(files);
    const program = {
      texts,
      wired: new Set(wired.map(([path]) => path)),
      ...fileFinders(language, texts, resolver),
    };
    const [run] = await evaluateEach(
      project,
      [program],
      (_, read): Flows => {
        const trace = new Trace({ ...program, files: read }, routes, templates);
        return { flows: trace.follow(), gaps: trace.gaps };
      },
      { resolver, likely: [...texts.keys()] },
    );
    found.flows.push(...(run?.result.flows ?? []));
    found.gaps.push(...(run?.result.gaps ?? []));
  }
  return found;
});

/** One risk for each place where harm is done, by the shortest way that leads there. */
export function flowRule(id: RuleId): Required<Pick<Rule, 'audit'>> {
  return {
    async audit({ project, texts }): Promise<Problem[]> {
      const own = (await loadFlows(project)).flows.filter(({ rule }) => rule === id);
      // Work that is not awaited is mended where it is declared, whoever starts it.
      const end = id === 'unawaited-work' ? 0 : -1;
      const byEnd = groupBy(
        own,
        ({ steps, mendAt = steps.at(end) }) => `${mendAt?.path}:${mendAt?.line}`,
      );
      return [...byEnd.values()].flatMap((ways) => {
        const [{ problem, steps, mendAt }] = ways.sort((a, b) => a.steps.length - b.steps.length);
        const { path = '', line = 1 } = mendAt ?? steps.at(-1) ?? {};
        if (isTestCode(path)) return [];
        const code = texts.get(path)?.split('\n')[line - 1]?.trim();
        return { ...risk([path], `${problem} in ${path}.`, steps, code), mendAt: { path, line } };
      });
    },
  };
}
