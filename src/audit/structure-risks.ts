import { append, groupBy, memoize, once } from '../base/collections.ts';
import type { Acceptable } from '../base/findings.ts';
import { folderOf, nameOf } from '../base/paths.ts';
import { escapeRegExp } from '../base/text.ts';
import { count, someOf } from '../base/wording.ts';
import { type Edge, takesWholeModule } from '../code/graph/edges.ts';
import {
  describeCycle,
  describePackageCycle,
  fileGroups,
  packageGroups,
  packagePaths,
} from '../code/graph/file-cycles.ts';
import { findViolations } from '../code/graph/layers.ts';
import { splitLines } from '../code/texts.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { isDeclarationFile, isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import { type Context, risk } from '../rules/shared/audit-context.ts';
import { citeImport, cycleFinding, packageCycleFinding } from '../rules/shared/cycle-findings.ts';

const BOTTLENECK = { importers: 12, imports: 12, complexity: 50 };
/** Files that a framework or a tool loads by their place or name. */
const LOADED_BY_CONVENTION =
  /(^|\/)(pages|app|routes|api|server|plugins|middleware|layouts|composables|public|static|bin|functions|migrations?|versions|management|templatetags|commands)\/|(^|\/)(\.|[+_]|(index|main|setup|conf|env|admin|apps|models|tasks|[wa]sgi|middleware|\w+file)\.)|\.(config|conf|setup|stories|bench|server|client|workspace)\./;
const MARKS = [
  {
    rule: 'todo-density',
    what: 'TODO or FIXME comment',
    pattern: /(\/\/|#|\/?\*)\s*(TODO|FIXME|HACK|XXX)\b/,
    least: 5,
    perLine: 0.01,
  },
  {
    rule: 'suppressed-checks',
    what: 'suppressed check',
    pattern:
      /(\/\/|\/\*)\s*(eslint-disable|biome-ignore|@ts-(ignore|expect-error|nocheck)|nolint)|#\s*(noqa|type: ignore|pylint: disable)/,
    least: 8,
    perLine: 0.02,
  },
];

export function importRisks({ graph, product, project }: Context): Acceptable[] {
  const cycles = fileGroups(graph).filter(({ members }) => members.some((path) => product.has(path)));
  const violations = groupBy(
    findViolations(graph, project.config.layers),
    ({ edge, to }) => `${edge.from}\0${to.name}`,
  );
  return [
    ...cycles.map(
      (group): Acceptable => ({ ...cycleFinding(describeCycle(group)), severity: 'error', paths: group.members }),
    ),
    ...[...violations.values()].flatMap((same) =>
      same.slice(0, 1).map(({ edge, from, to }) => {
        const message = `${edge.from} is in the layer ${from.name}, which may not import ${to.name}.`;
        return risk(
          'layer',
          'error',
          [edge.from, ...same.map((item) => item.edge.to)],
          message,
          same.map((item) => citeImport(item.edge)),
        );
      }),
    ),
    ...packageGroups(graph)
      .filter(({ links }) => links.some(({ imports }) => imports.some(({ from }) => product.has(from))))
      .map(
        (group): Acceptable => ({
          ...packageCycleFinding(describePackageCycle(group)),
          severity: 'warning',
          paths: packagePaths(graph, group.members),
        }),
      ),
  ];
}

export function bottlenecks({ graph, product, incoming, outgoing }: Context): Acceptable[] {
  const running = (edges: Edge[] | undefined, end: 'from' | 'to'): Edge[] => [
    ...new Map(
      (edges ?? [])
        .filter((edge) => edge.kind !== 'type' && edge.names.length > 0 && product.has(edge[end]))
        .map((edge) => [edge[end], edge]),
    ).values(),
  ];
  // Go imports whole packages, so nothing shows which file of one is used.
  return [...product]
    .filter((path) => !path.endsWith('.go'))
    .flatMap((path) => {
      const [users, used] = [running(incoming.get(path), 'from'), running(outgoing.get(path), 'to')];
      const complexity = graph.sources.files.get(path)?.complexity ?? 0;
      if (users.length < BOTTLENECK.importers || used.length < BOTTLENECK.imports || complexity < BOTTLENECK.complexity)
        return [];
      const message = `${path} has complexity ${complexity}, uses ${used.length} files and is used by ${users.length}, so many changes pass through it.`;
      return risk(
        'bottleneck',
        'warning',
        [path],
        message,
        [...used.slice(0, 1), ...users.slice(0, 3)].map((edge) => citeImport(edge)),
      );
    });
}

/** Whether another file has a file's name as a path, a string or a tag. All texts are read once, not once for each. */
function namingTest(texts: ReadonlyMap<string, string>): (path: string) => boolean {
  const holders = once(() => {
    const byWord = new Map<string, string[]>();
    for (const [path, text] of texts)
      for (const word of new Set(text.match(/(?<=[./'"`<])[\w-]+/g))) append(byWord, word, path);
    return byWord;
  });
  return (path) => {
    const stem = nameOf(path).replace(/\.[^.]*$/, '');
    const name = new RegExp(`[./'"\`<]${escapeRegExp(stem)}(?![\\w-])`);
    const word = /^[\w-]+/.exec(stem)?.[0];
    const others = word === undefined ? [...texts.keys()] : (holders().get(word) ?? []);
    return others.some((other) => other !== path && name.test(texts.get(other) ?? ''));
  };
}

/** Dead code is only named where no other file of any kind even has its name. */
export function deadCode({ graph, product, incoming, texts, filesWithWord, survey }: Context): Acceptable[] {
  const entries = new Set([...survey.entryPoints, ...survey.routes].map(({ path }) => path));
  const siblings = groupBy(product, folderOf);
  const isAmongImported = memoize((folder: string) => {
    const beside = siblings.get(folder) ?? [];
    return beside.filter((other) => incoming.has(other)).length >= Math.max(2, beside.length * 0.6);
  });
  const isNamedElsewhere = namingTest(texts);
  return [...product].flatMap((path): Acceptable[] => {
    const isScript = isScriptDialect(dialectOf(path));
    const [text = '', importers] = [texts.get(path), incoming.get(path)];
    if ((!isScript && dialectOf(path) !== 'python') || entries.has(path) || isDeclarationFile(path)) return [];
    const exports = (graph.sources.files.get(path)?.exports ?? []).filter(({ from, name }) => !from && name !== '*');
    const offersFiles = /\*/.test(JSON.stringify(graph.packages.ownerOf(path)?.manifest.exports ?? ''));
    if (!importers) {
      if (
        !isAmongImported(folderOf(path)) ||
        !exports[0] ||
        offersFiles ||
        LOADED_BY_CONVENTION.test(path) ||
        /^#!|__main__/.test(text)
      )
        return [];
      if (isNamedElsewhere(path)) return [];
      return [
        risk('orphan', 'note', [path], `No file imports ${path} or names it.`, [
          { path, line: exports[0].line, detail: `exports ${exports[0].name}` },
        ]),
      ];
    }
    if (!isScript || offersFiles || importers.some(takesWholeModule)) return [];
    const words = text.match(/[\w$]+/g) ?? [];
    const unused = exports.filter(
      ({ name }) =>
        name !== 'default' && filesWithWord.get(name) === 1 && words.filter((word) => word === name).length === 1,
    );
    const message = `${path} exports ${someOf(
      unused.map(({ name }) => name),
      4,
    )}, which nothing in the repository uses.`;
    return unused.length === 0
      ? []
      : [
          risk(
            'unused-export',
            'note',
            [path],
            message,
            unused.map(({ name, line }) => ({ path, line, detail: name })),
          ),
        ];
  });
}

export function denseMarks({ product, texts }: Context): Acceptable[] {
  return [...product].flatMap((path) => {
    const lines = splitLines(texts.get(path) ?? '');
    return MARKS.flatMap(({ rule, what, pattern, least, perLine }) => {
      const marked = lines.flatMap((text, at) => (pattern.test(text) ? [{ path, line: at + 1 }] : []));
      if (marked.length < least || marked.length < lines.length * perLine) return [];
      return risk(
        rule,
        'note',
        [path],
        `${path} has ${count(marked.length, what)} in ${count(lines.length, 'line')}.`,
        marked.slice(0, 3),
      );
    });
  });
}
