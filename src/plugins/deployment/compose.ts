import { isMap, isScalar, LineCounter, parseDocument } from 'yaml';
import { recordOf, stringsIn, textOf } from '../../base/collections.ts';
import { folderOf, joinPath } from '../../base/paths.ts';
import { type Deployed, deployedAt } from './deployed.ts';

/** Throws where the text is not valid. */
export function readCompose(path: string, text: string): Deployed[] {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { merge: true, lineCounter, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) throw error;
  const services = document.get('services');
  const data = recordOf(recordOf(document.toJS()).services);
  return (isMap(services) ? services.items : []).flatMap(({ key }) => {
    if (!isScalar(key) || key.value === '<<') return [];
    const name = String(key.value);
    const service = recordOf(data[name]);
    const { context = textOf(service.build) ?? '.', dockerfile = 'Dockerfile' } = recordOf(
      service.build,
    );
    const networks = Object.values(recordOf(service.networks));
    return {
      ...deployedAt(name, path, lineCounter.linePos(key.range?.[0] ?? 0).line),
      image: textOf(service.image),
      dockerfile: service.build ? joinPath(folderOf(path), `${context}/${dockerfile}`) : undefined,
      needs: [
        ...namesIn(service.depends_on),
        ...stringsIn(service.links).map((link) => link.replace(/:.*/, '')),
      ],
      aliases: stringsIn([
        service.container_name,
        service.hostname,
        ...networks.flatMap((network) => recordOf(network).aliases),
      ]),
      environment: [...pairsIn(service.environment), ['', stringsIn(service.command).join(' ')]],
      environmentFiles: [service.env_file]
        .flat()
        .flatMap((file) => stringsIn(recordOf(file).path ?? file))
        .map((file) => joinPath(folderOf(path), file)),
    } satisfies Deployed;
  });
}

function namesIn(value: unknown): string[] {
  return Array.isArray(value) ? stringsIn(value) : Object.keys(recordOf(value));
}

function pairsIn(value: unknown): [string, string][] {
  if (!Array.isArray(value))
    return Object.entries(recordOf(value)).map(([name, text]) => [name, String(text)]);
  return stringsIn(value).map((pair) => [pair.replace(/=.*/s, ''), pair.replace(/^[^=]*=?/, '')]);
}
