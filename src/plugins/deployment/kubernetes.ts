import { isScalar, LineCounter, parseAllDocuments } from 'yaml';
import { recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { tableAt } from '../ecosystems/ecosystem.ts';
import { type Deployed, deployedAt } from './deployed.ts';

const WORKLOADS = ['Deployment', 'StatefulSet', 'DaemonSet', 'Job', 'CronJob', 'Rollout'];

interface Resource {
  kind: string;
  name: string;
  path: string;
  line: number;
  data: Record<string, unknown>;
}

/** The manifests are read together, since a workload's service and settings may lie in any. */
export function readKubernetes(files: ReadonlyMap<string, string>): Deployed[] {
  const resources = [...files].flatMap(([path, text]) => resourcesIn(path, text));
  const settingsOf = (name: unknown): Record<string, unknown> =>
    recordOf(
      resources.find((resource) => resource.kind === 'ConfigMap' && resource.name === name)?.data
        .data,
    );

  return resources
    .filter(({ kind }) => WORKLOADS.includes(kind))
    .map(({ kind, name, path, line, data }) => {
      const pod = tableAt(
        kind === 'CronJob' ? tableAt(data, 'spec', 'jobTemplate') : data,
        'spec',
        'template',
      );
      const labels = tableAt(pod, 'metadata', 'labels');
      const containers = listIn(tableAt(pod, 'spec').containers);
      const selects = ({ kind: other, data: service }: Resource): boolean => {
        const selector = Object.entries(tableAt(service, 'spec', 'selector'));
        return (
          other === 'Service' &&
          selector.length > 0 &&
          selector.every(([key, value]) => labels[key] === value)
        );
      };
      const environment = containers.flatMap((container): [string, unknown][] => [
        ...listIn(container.env).map((variable): [string, unknown] => {
          const reference = tableAt(variable, 'valueFrom', 'configMapKeyRef');
          return [
            String(variable.name),
            variable.value ?? settingsOf(reference.name)[String(reference.key)],
          ];
        }),
        ...listIn(container.envFrom).flatMap((source) =>
          Object.entries(settingsOf(tableAt(source, 'configMapRef').name)),
        ),
        ['', stringsIn([container.command, container.args].flat()).join(' ')],
      ]);
      return {
        ...deployedAt(name, path, line),
        image: textOf(containers[0]?.image),
        aliases: resources.filter(selects).map((service) => service.name),
        environment: environment.map(([key, value]) => [key, String(value ?? '')]),
        schedule: textOf(tableAt(data, 'spec').schedule),
      };
    });
}

function listIn(value: unknown): Record<string, unknown>[] {
  return Array.isArray(value) ? value.map(recordOf) : [];
}

/** A template of Helm is no YAML until it is filled in, and gives none. */
function resourcesIn(path: string, text: string): Resource[] {
  const lineCounter = new LineCounter();
  return parseAllDocuments(text, { lineCounter, logLevel: 'silent' }).flatMap((document) => {
    const name = document.errors.length === 0 && document.getIn(['metadata', 'name'], true);
    if (!isScalar(name) || typeof name.value !== 'string') return [];
    const data = recordOf(document.toJS());
    return {
      kind: String(data.kind),
      name: name.value,
      path,
      line: lineCounter.linePos(name.range?.[0] ?? 0).line,
      data,
    };
  });
}
