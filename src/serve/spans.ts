import { recordOf, sortedUnique, stringsIn } from '../base/collections.ts';
import { errorMessage, ToolkitError } from '../base/errors.ts';
import { loadOnNeed, packageFile } from '../base/load.ts';
import type * as exporter from './exporter.ts';

/** Runs one request. `work` gives its result, or throws. */
export type Traced = <Result>(name: string, work: () => Promise<Result>) => Promise<Result>;

const SERVER_SPAN = 1;
const ERROR_STATUS = 2;
const MOST_PATHS = 50;

export const UNTRACED: Traced = (_, work) => work();

/** Sends each request as a span, to the collector that the standard variables name. */
export function startTracing(): Traced {
  const { env } = process;
  if (env.OTEL_SDK_DISABLED === 'true' || env.OTEL_TRACES_EXPORTER === 'none') return UNTRACED;
  const protocol =
    env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL || env.OTEL_EXPORTER_OTLP_PROTOCOL || 'http/protobuf';
  if (protocol !== 'http/protobuf' && protocol !== 'http/json')
    throw new ToolkitError(
      `Spans cannot be sent by ${protocol}.`,
      'Set OTEL_EXPORTER_OTLP_PROTOCOL to http/protobuf or http/json.',
    );
  const provider = loadOnNeed<typeof exporter>(packageFile('dist/exporter.cjs')).startProvider(
    protocol === 'http/json',
  );
  const flush = (): Promise<unknown> =>
    provider
      .shutdown()
      .catch((error) =>
        process.stderr.write(`warning  Spans were not sent: ${errorMessage(error)}\n`),
      );
  process.once('beforeExit', flush);
  process.once('SIGTERM', () => flush().then(() => process.exit(143)));

  const tracer = provider.getTracer('freshness-toolkit');
  return async (name, work) => {
    const span = tracer.startSpan(name, { kind: SERVER_SPAN });
    try {
      const result = await work();
      span.setAttributes(attributesOf(result));
      return result;
    } catch (error) {
      // The message may quote a pattern or code.
      span.setStatus({ code: ERROR_STATUS });
      throw error;
    } finally {
      span.end();
    }
  };
}

/** Only paths and the lengths of lists, so that no code leaves the machine. */
function attributesOf(result: unknown): Record<string, number | string[]> {
  const fields = recordOf(result);
  const lists = Object.entries(fields).flatMap(([key, list]) =>
    Array.isArray(list) ? { key, list } : [],
  );
  const paths = [fields, ...lists.flatMap(({ list }) => list)].map((item) => recordOf(item).path);
  return {
    'toolkit.paths': sortedUnique(stringsIn([...paths, fields.files].flat())).slice(0, MOST_PATHS),
    ...Object.fromEntries(lists.map(({ key, list }) => [`toolkit.count.${key}`, list.length])),
  };
}
