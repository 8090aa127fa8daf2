// Which of the evaluator's unknown values hold what a request brought.

import { anyOf } from '../../../base/text.ts';
import type { Place, Value } from '../../../plugins/constants/value.ts';
import { Fields, optionsOf, Unknown } from '../../../plugins/constants/value.ts';

/** The origins of a handler's arguments. A segment is one part of a route's path. */
export const REQUEST = '(request)';
export const RESPONSE = '(response)';
export const TEXT = '(text)';
export const SEGMENT = '(segment)';

export interface Input {
  /** Which part of the request it is, such as `(request).query.id`. */
  key: string;
  /** False for a whole body or query. */
  isField: boolean;
  /** Set where it cannot hold a slash, and so names no other folder or host. */
  isSegment: boolean;
  /** Set once a function has made something else of it, whose members are no fields. */
  isConverted: boolean;
  /** Where it is read, and each place that builds it into a text. */
  steps: Place[];
  /** The text before it, if all of that is known. */
  before: string | undefined;
  /** The known parts of the text that it is built into. */
  around: string;
  /** The patterns that were replaced in it. */
  replaced: string;
}

const FREE_TEXT = anyOf([
  /^\(text\)/,
  // JavaScript
  /^\(request\)(\.req|\.request)?\.(query|body|params|headers|cookies|queryStringParameters)$/,
  /^\(request\)(\.req|\.request)?\.(json|formData|text|query|param|header|parseBody)\(\)$/,
  /^\(request\)\.(files|(nextUrl|url)\.searchParams)$/,
  /^(h3\.)?(getQuery|readBody)\(\)$/,
  // Python, where the request may be a global or a field of the view
  /^(\(request\)|(flask\.|quart\.|[\w.]*\(\)\.)?request)\.(GET|POST|COOKIES|FILES|args|form|values|json|data|files|cookies|headers|META|query_params|query|body|(get_json|get_data|json|post|form|body)\(\))$/,
  // Go
  /^\(request\)(\.Request(\(\))?)?\.(Form|PostForm|Body|URL\.Query\(\)|Header|Cookie\(\))$/,
  /^\(request\)(\.Request(\(\))?)?\.((Post)?FormValue|(Default|Get)?(Query|PostForm)|QueryParam|GetHeader)\(\)$/,
]);
const ONE_SEGMENT = anyOf([
  /^\(segment\)|^flask\.request\.(url|path|full_path)$/,
  /^\(request\)\.(Param|Params|PathValue)\(\)$|(mux\.Vars|chi(\/v\d)?\.URLParam)\(\)$/,
  // Multer drops the folders from an upload's name.
  /^\(request\)\.file\.originalname$/,
]);
/** The address itself leads back to the application. Only its query is free. */
const QUERY_OF_ADDRESS = /^(URL\(\)\.searchParams|url\.parse\(\)\.query)$/;

/** Calls whose result still holds what they were given or called on. Any other ends the way. */
const PASSES_ON = new Set(
  [
    'String toString trim toLowerCase toUpperCase decodeURIComponent decodeURI unescape atob concat',
    'join resolve normalize split slice substring substr from URL entries values match',
    'strip lstrip rstrip lower upper format decode encode read unquote b64decode urlsafe_b64decode',
    'abspath realpath Path urljoin urlparse dedent text dict model_dump',
    'Join TrimSpace ToLower ToUpper Sprint ReadAll DecodeString QueryUnescape Parse NewReader',
  ].flatMap((line) => line.split(' ')),
);
const DECODES = /^(JSON\.parse|json\.loads?)\(\)$/;
const TAKES_FIELD = /^(get|Get|getlist|getAll|pop)$/;
const SAYS_LITTLE = /^(length|size|byteLength|mimetype|tempFilePath|Size)$/;
const DEEPEST = 24;

export function inputsIn(value: Value, depth = 0): Input[] {
  if (depth > DEEPEST) return [];
  const inner = (part: Value): Input[] => inputsIn(part, depth + 1);
  return optionsOf(value).flatMap((item) => {
    if (Array.isArray(item)) return item.flatMap(inner).map(displaced);
    if (item instanceof Fields)
      return inner(item.rest?.of instanceof Fields ? undefined : item.rest);
    return item instanceof Unknown ? inputsOf(item, depth, inner) : [];
  });
}

const known = new WeakMap<Unknown, Input[]>();

function inputsOf(value: Unknown, depth: number, inner: (part: Value) => Input[]): Input[] {
  const inputs = known.get(value) ?? distinct(traced(value, inner));
  if (depth < DEEPEST / 2) known.set(value, inputs);
  return inputs;
}

const distinct = (inputs: Input[]): Input[] => [
  ...new Map(inputs.toReversed().map((input) => [input.key, input])).values(),
];
const displaced = (input: Input): Input => ({ ...input, before: undefined });

function traced(value: Unknown, inner: (part: Value) => Input[]): Input[] {
  const { origin, args, of, parts } = value;
  if (isSource(value)) return [sourceAt(value)];
  if (parts) return builtIn(value, parts, inner);
  // Syntax that is not followed, such as a slice or a conversion.
  if (origin === '' && of === undefined) return args.flatMap(inner);
  const name = /[^.]*$/.exec(origin.replace(/\(\)$/, ''))?.[0] ?? '';
  const field = (input: Input, key: string): Input =>
    input.isConverted ? input : { ...input, key: `${input.key}.${key}`, isField: true };
  if (!origin.endsWith('()'))
    return SAYS_LITTLE.test(name) || (name === '1' && value.at.path.endsWith('.go'))
      ? []
      : inner(of).map((input) => field(input, name));

  const receiver = of instanceof Unknown ? inner(of.of) : [];
  const [first, ...others] = args;
  if (TAKES_FIELD.test(name)) return receiver.map((input) => field(input, String(first)));
  if (DECODES.test(origin)) return inner(first);
  if (
    /^(replace(All)?|strings\.Replace\w*|re\.sub)$/.test(
      /^(strings|re)\./.test(origin) ? origin.slice(0, -2) : name,
    )
  )
    return afterReplacing(value, receiver, inner);
  if (!PASSES_ON.has(name)) return [];
  const given = [...inner(first), ...others.flatMap(inner).map(displaced)];
  const isOfLibrary = /^(\w+[./])*\w+\(\)$/.test(origin);
  return [...receiver, ...(isOfLibrary ? given : given.map(displaced))].map((input) => ({
    ...input,
    isConverted: true,
  }));
}

function isSource({ origin, of }: Unknown): boolean {
  // An argument is a source by itself, and its members through it.
  if (/^\((text|segment)\)/.test(origin)) return of === undefined;
  if (QUERY_OF_ADDRESS.test(origin) && of instanceof Unknown)
    return of.args.some((arg) => arg instanceof Unknown && arg.origin.startsWith(REQUEST));
  return FREE_TEXT.test(origin) || ONE_SEGMENT.test(origin);
}

function sourceAt(source: Unknown): Input {
  const name = source.args.find((arg) => typeof arg === 'string');
  return {
    key: name === undefined ? source.origin : `${source.origin}.${name}`,
    isField: name !== undefined || /^\((text|segment)\)./.test(source.origin),
    isSegment: ONE_SEGMENT.test(source.origin),
    isConverted: false,
    steps: [source.at],
    before: '',
    around: '',
    replaced: '',
  };
}

function builtIn(text: Unknown, parts: Value[], inner: (part: Value) => Input[]): Input[] {
  const around = parts.map((part) => (typeof part === 'string' ? part : '?')).join('');
  return parts.flatMap((part, at) => {
    const earlier = parts.slice(0, at);
    const isKnown = earlier.every((each) => typeof each === 'string');
    return inner(part).map((input) => ({
      ...input,
      isConverted: true,
      steps: [...input.steps, text.at],
      before: isKnown && input.before !== undefined ? earlier.join('') + input.before : undefined,
      around: around + input.around,
    }));
  });
}

function afterReplacing(
  { origin, args }: Unknown,
  receiver: Input[],
  inner: (part: Value) => Input[],
): Input[] {
  const [first, second, third] = args;
  const [inputs, pattern] = origin.startsWith('re.')
    ? [inner(third), first]
    : origin.startsWith('strings.')
      ? [inner(first), second]
      : [receiver, first];
  const written = pattern instanceof RegExp ? pattern.source : pattern;
  // Keeping only some signs is a sound way to make any input safe.
  if (typeof written !== 'string' || /\[\^|\\[WD]/.test(written)) return [];
  return inputs.map((input) => ({
    ...input,
    isConverted: true,
    replaced: input.replaced + written,
  }));
}
