import { type FileEdits, fingerprintOf } from '../change/edits.ts';
import { changedMethods } from '../change/members.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import type { Incoming } from '../code/links.ts';
import { loadSymbols } from '../code/symbols.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Seed, Step } from './step.ts';

/**
 * The code that calls a changed method through an interface of its class. The change ends there,
 * since a test gets this implementation only if it also reaches the code that builds it.
 */
export async function interfaceCallers(
  project: Project,
  files: readonly FileEdits[],
  incoming: Incoming,
): Promise<Seed[]> {
  const edgesOf = await loadEdgeFinder(project);
  const seeds: Seed[] = [];
  for (const file of files) {
    for (const { name, line, waves } of file.edits ?? []) {
      const shape = fingerprintOf(file.after, name)?.contract.shape;
      const own = file.after?.symbols.declarations.find((item) => item.name === name)?.ofClass;
      if (!own || shape?.kind !== 'object' || !waves.includes('runtime')) continue;
      const methods = changedMethods(file, name) ?? own.methods;
      const origin: Step = {
        path: file.path,
        kind: 'declaration',
        name,
        line,
        wave: 'runtime',
        distance: 0,
        hops: 0,
        sources: [],
      };
      for (const contract of shape.implemented ?? []) {
        if (contract.kind !== 'named') continue;
        const specifier = own.bases.find((base) => base.name === contract.name)?.specifier;
        const home = edgesOf(file.path).edges.find((edge) => edge.specifier === specifier)?.to;
        const holders = importersOfName(incoming, home ?? file.path, contract.name);
        seeds.push(...(await callersAmong(project, holders, methods, origin)));
      }
    }
  }
  return seeds;
}

/** Also through one barrel. */
function importersOfName({ edgesInto }: Incoming, home: string, name: string): string[] {
  const direct = edgesInto(home);
  return [...direct, ...direct.flatMap(({ from }) => edgesInto(from))]
    .filter(
      ({ from, names, typeNames = [] }) =>
        isProduct(from) && [...names, ...typeNames].includes(name),
    )
    .map(({ from }) => from);
}

async function callersAmong(
  project: Project,
  paths: readonly string[],
  methods: readonly string[],
  origin: Step,
): Promise<Seed[]> {
  const others = [...new Set(paths)].filter((path) => path !== origin.path);
  const symbolsOf = await loadSymbols(project, others);
  return others.flatMap((path) =>
    (symbolsOf(path)?.declarations ?? []).flatMap(({ name, accesses = [] }): Seed[] => {
      const call = accesses.find((access) => !access.isOwn && methods.includes(access.name));
      if (!call) return [];
      return [
        {
          path,
          kind: 'declaration',
          name,
          wave: 'runtime',
          line: call.line,
          distance: 1,
          hops: 1,
          isEnd: true,
          previous: origin,
        },
      ];
    }),
  );
}
