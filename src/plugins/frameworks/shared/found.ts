import type { BlindSpot } from '../../../base/findings.ts';

// What frameworks find out about an application. All of it is plain data, and is cached.

/** A function or a class. One from an installed package has only its name. */
export interface Code {
  name: string;
  at?: { path: string; line: number; lastLine: number };
}

/** The lines of a whole file. */
export const WHOLE = { line: 1, lastLine: Number.MAX_SAFE_INTEGER };

/** Stands for a part of a route or a name that only running the code would tell. */
export const UNKNOWN_PART = '{?}';

export interface RouteFact {
  /** `ALL` where the handler decides. */
  method: string;
  route: string;
  /** Where it is declared. */
  path: string;
  line: number;
  handler: Code;
  middleware: Code[];
  /** The start of the path of the template that is rendered for it unasked. */
  template?: string;
  /** Absent for plain HTTP. */
  protocol?: 'graphql' | 'trpc' | 'grpc';
  /** Set where it is not known in full. */
  isPartial?: true;
}

/** One that a file serves because of where it lies. */
export type PlacedRoute = Pick<RouteFact, 'method' | 'route' | 'line'> & { handler: string };

export interface ModelFact {
  name: string;
  table: string;
  path: string;
  line: number;
  lastLine: number;
  /** The tool that defines it, such as `Prisma`. */
  source: string;
  /** The names of the columns, where the model lists them. */
  fields: string[];
  /** The names of the models that it refers to. */
  relations: string[];
}

export type JobKind = 'worker' | 'scheduled' | 'command' | 'producer' | 'consumer';

export interface JobFact {
  name: string;
  kind: JobKind;
  path: string;
  line: number;
  schedule?: string | undefined;
  handler?: Code | undefined;
}

export interface Found {
  routes: RouteFact[];
  models: ModelFact[];
  jobs: JobFact[];
  variables: { name: string; path: string; line: number }[];
  blindSpots: BlindSpot[];
}

export function joinFound(parts: readonly Partial<Found>[]): Found {
  return {
    routes: parts.flatMap(({ routes = [] }) => routes),
    models: parts.flatMap(({ models = [] }) => models),
    jobs: parts.flatMap(({ jobs = [] }) => jobs),
    variables: parts.flatMap(({ variables = [] }) => variables),
    blindSpots: parts.flatMap(({ blindSpots = [] }) => blindSpots),
  };
}
