// The inventory as users get it.

import { redact } from '../base/redact.ts';
import type { Code, JobFact, JobKind, RouteFact } from '../plugins/frameworks/shared/found.ts';
import { UNKNOWN_PART } from '../plugins/frameworks/shared/found.ts';
import type { StoredModel } from './models.ts';

export interface Route {
  /** `ALL` for any method. An operation has `QUERY`, `MUTATION`, `SUBSCRIPTION` or `RPC`. */
  method: string;
  /** As its framework spells it, with `{?}` for a part that only running the code would tell. */
  route: string;
  handler: string;
  /** Where it is declared. */
  path: string;
  line: number;
  /** Absent where the handler is no code of the repository, or was not found. */
  handlerAt?: { path: string; line: number };
  /** In the order in which it runs. */
  middleware: string[];
  /** Absent for plain HTTP. */
  protocol?: 'graphql' | 'trpc' | 'grpc';
  /** Set where the route is not known in full. */
  isPartial?: true;
}

export interface Model {
  name: string;
  table: string;
  path: string;
  line: number;
  /** The names of the models that it refers to. */
  relations: string[];
  /** The files that name its table, the oldest first. */
  migrations: string[];
}

export interface Job {
  /** Of a producer or a consumer, the queue or the task. */
  name: string;
  kind: JobKind;
  path: string;
  line: number;
  schedule?: string;
  handler?: string;
}

export function shownRoute({
  method,
  route,
  handler,
  path,
  line,
  middleware,
  protocol,
  isPartial,
}: RouteFact): Route {
  const nameOf = ({ name }: Code): string => redact(name);
  return {
    method,
    route,
    handler: nameOf(handler),
    path,
    line,
    ...(handler.at && { handlerAt: { path: handler.at.path, line: handler.at.line } }),
    middleware: middleware.map(nameOf),
    ...(protocol && { protocol }),
    ...((isPartial || route.includes(UNKNOWN_PART)) && { isPartial: true }),
  };
}

export function shownModel({ name, table, path, line, relations, migrations }: StoredModel): Model {
  return { name, table, path, line, relations, migrations };
}

export function shownJob({ name, kind, path, line, schedule, handler }: JobFact): Job {
  return {
    name: redact(name),
    kind,
    path,
    line,
    ...(schedule && { schedule }),
    ...(handler && { handler: handler.name }),
  };
}
