// The calls that must not get a request's input as it came.

import type { Value } from '../../../plugins/constants/value.ts';
import { Fields, itemsOf, positionalIn, Unknown } from '../../../plugins/constants/value.ts';
import { argument, lastName, option } from '../../../plugins/frameworks/shared/values.ts';
import type { RuleId } from '../../all.ts';
import type { Input } from './input.ts';
import { RESPONSE } from './input.ts';

export interface Sink {
  rule: RuleId;
  /** Completes the sentence "Input from a request". */
  fate: string;
  /** Matches the origin of what is called. */
  callee: RegExp;
  pick(args: Value[], receiver: Value): Value;
  accepts?(input: Input): boolean;
}

const first = (args: Value[]): Value =>
  argument(args, 0, 'url', 'args', 'file', 'path', 'location', 'source', 'content');
const at =
  (position: number, ...names: string[]) =>
  (args: Value[]): Value =>
    argument(args, position, ...names);
const last = (args: Value[]): Value => positionalIn(args).at(-1);

const SQL =
  /\b(select\b.*\bfrom|insert\s+into|update\b.*\bset|delete\s+from|order\s+by|where\b.*(=|\blike\b))/is;
const CONDITION = /\w\s*(=|>|<|\b(like|in)\b)\s*['"(%]*\?/i;
const isFree = ({ isSegment }: Input): boolean => !isSegment;
/** Where the browser came from, and where it is, are set by the browser and not by a link. */
const isChosen = (input: Input): boolean =>
  isFree(input) && !/\.(headers?|cookies?|GetHeader|META)\b/i.test(input.key);
export const isInHtml = ({ around }: Input): boolean => /<\/?[a-z][\w-]*[\s>]/i.test(around);

/** The command of `sh -c`, and any command that a shell is asked for. */
function shellCommand(args: Value[]): Value {
  const words = positionalIn(args).flatMap((arg) => (Array.isArray(arg) ? arg : [arg]));
  const flag = words.findIndex((word) => word === '-c' || word === '/c' || word === '/C');
  if (flag > 0 && /(sh|cmd(\.exe)?)$/.test(String(words[flag - 1]))) return words[flag + 1];
  return option(args, 'shell') === true ? words : undefined;
}

/** Only Python's package of that name builds objects. */
function unsafeYaml(args: Value[]): Value {
  const [text] = args;
  const isSafe = /Safe|Base|Full/.test(lastName(argument(args, 1, 'Loader')));
  return !isSafe && text instanceof Unknown && text.at.path.endsWith('.py') ? text : undefined;
}

/** A client that was set up with a base address takes only a path. */
function address(args: Value[]): Value {
  if (option(args, 'baseURL', 'prefixUrl') !== undefined) return undefined;
  const given = first(args);
  return given instanceof Unknown ? given : (option(args, 'url', 'uri', 'host') ?? given);
}

function sinks(
  rule: RuleId,
  fate: string,
  accepts: Sink['accepts'],
  rows: [callee: RegExp, pick?: Sink['pick']][],
): Sink[] {
  return rows.map(([callee, pick = first]) => ({
    rule,
    fate,
    callee,
    pick,
    ...(accepts && { accepts }),
  }));
}

export const SINKS: Sink[] = [
  ...sinks('shell-injection', 'reaches a shell', undefined, [
    [/^(child_process|shelljs)\.exec(Sync)?$|^os\.(system|popen)$|^subprocess\.get\w*output$/],
    [/^asyncio\.create_subprocess_shell$/],
    [/^(child_process\.(spawn|execFile)|subprocess\.|os\/exec\.Command|execa)/, shellCommand],
  ]),
  ...sinks('eval', 'is run as code', undefined, [
    [/^(eval|exec|safe-eval|vm\.(runIn\w+|Script)|mathjs\.eval(uate)?|(PIL\.)?ImageMath\.eval)$/],
    [/^(sympy\.(sympify|parse_expr)|pandas\.eval|numexpr\.evaluate)$/],
    [/\/(govaluate\.NewEvaluableExpression|expr\.Eval|(otto|goja)\.New\(\)\.Run(String)?)$/],
    [/^Function$/, last],
    [/\.(find|findOne|count\w*|update\w*|delete\w*)$/, ([query]) => fieldIn(query, '$where')],
  ]),
  ...sinks('eval', 'is compiled as a template', undefined, [
    [/^(flask\.)?render_template_string$|^(jinja2|django\.template|mako\.template)\.Template$/],
    [/\.from_string$|^(ejs|pug|handlebars)\.(render|compile)$|^lodash\.template$|\.renderString$/],
    [/^(html|text)\/template\.New\(\)\.Parse$/],
  ]),
  ...sinks('sql-injection', 'is built into SQL', ({ around }) => SQL.test(around), [
    [/\.(query|exec|execute|executemany|executescript|raw|prepare|run|all|get|each)$|RawUnsafe$/],
    [/\.(one|many|any|none|(one|many)OrNone|unsafe|execute_sql|executeSql|queryAsync)$/],
    [/\.(read_sql|fetch|fetchrow|fetch_all|fetch_one)$|^(sqlalchemy[\w.]*\.)?text$|\.RawSQL$/],
    [/\.(Query|QueryRow|Exec|Prepare|Raw|MustExec)x?$/],
    [/\.(Query|QueryRow|Exec|Prepare)Context$|\.(Get|Select)$/, at(1)],
  ]),
  ...sinks('sql-injection', 'is built into SQL', ({ around }) => CONDITION.test(around), [
    [/\.(where|andWhere|orWhere|whereRaw|havingRaw|Where|Or|literal)$/],
  ]),
  ...sinks('unsafe-deserialization', 'is turned into objects that can run code', undefined, [
    [/^((c?[pP]ickle|dill|marshal)\.loads?|jsonpickle\.decode|yaml\.unsafe_load(_all)?)$/],
    [/^(node-serialize\.unserialize|funcster\.deepDeserialize|serialize-to-js\.deserialize)$/],
    [/^yaml\.load(_all)?$/, unsafeYaml],
  ]),
  ...sinks('path-traversal', 'names a file', isFree, [
    [
      /^fs(-extra|\/promises|\.promises)?\.((read|write|append)File|create\w+Stream|readdir|unlink|rm|remove)(Sync)?$/,
    ],
    [
      /^\(response\).*\.(sendFile|download)$/,
      (args) => (option(args, 'root') ? undefined : args[0]),
    ],
    [/^(open|io\.open|os\.(remove|unlink|listdir)|shutil\.rmtree|(flask\.)?send_file)$/],
    [/^(fastapi|starlette)\.responses\.FileResponse$|request\)?\.files\b.*\.(save|mv)$/],
    [/^(os|io\/ioutil)\.(Open|OpenFile|Create|ReadFile|WriteFile|ReadDir|Remove|RemoveAll)$/],
    [/^\(request\)\.(File|FileAttachment|SendFile)$/],
    [/^net\/http\.ServeFile$/, at(2)],
    [/^pathlib\.Path\(\).*\.(open|touch|unlink|(read|write)_(text|bytes))$/, (_, path) => path],
  ]),
  ...sinks(
    'open-redirect',
    'decides where a redirect leads',
    (input) => isChosen(input) && /^(\w+:\/\/)?$/.test(input.before ?? '?'),
    [
      [
        /^\((response|request)\).*\.redirect$|^(@sveltejs\/kit|next\/\w+(\.NextResponse)?)\.redirect$/,
        statusAside,
      ],
      [/^((flask|quart|django\.shortcuts)\.)?redirect$|\.(HttpResponseRedirect|RedirectResponse)$/],
      [/^net\/http\.Redirect$/, at(2)],
      [/^\(request\)\.Redirect$/, last],
    ],
  ),
  ...sinks(
    'request-forgery',
    'decides which host the server calls',
    (input) => /^\w+:\/\/$/.test(input.before ?? '') || (isFree(input) && input.before === ''),
    [
      [/^(fetch|node-fetch|\$fetch|undici\.(fetch|request)|https?\.(get|request))$/, address],
      [/^(axios|got|needle|request|superagent)(\.(get|post|put|head))?$/, address],
      [/^(requests|httpx|aiohttp)(\.\w*(Session|Client)\(\))?\.(get|post|put|head|delete)$/],
      [
        /^urllib2?\.(request\.)?(urlopen|urlretrieve|Request)$|^net\/http\.(Client\(\)\.)?(Get|Post|Head)$/,
      ],
      [/^net\/http\.NewRequest$|^(requests|httpx)\.request$/, at(1, 'url')],
      [/^net\/http\.NewRequestWithContext$/, at(2)],
    ],
  ),
  ...sinks('unescaped-output', 'is marked as safe HTML', undefined, [
    [/^html\/template\.(HTML|JS|HTMLAttr)$|\.(mark_safe|Markup)$/],
  ]),
  ...sinks('unescaped-output', 'is written into HTML as it came', isInHtml, [
    [/^\(response\).*\.(send|end|write|Write)$|^\(request\)\.html$|^\(request\)\.HTML$/, last],
    [/\.(HttpResponse|HTMLResponse|make_response)$/],
  ]),
  // Express sends any text as HTML, and a link can set these parts of a request.
  ...sinks('unescaped-output', 'is written into HTML as it came', isTextOfLink, [
    [/^\(response\)(\.status\(\))?\.send$/],
  ]),
  ...sinks('unescaped-output', 'goes to a template that escapes nothing', undefined, [
    [/^text\/template\..*\.Execute(Template)?$/, dataForResponse],
  ]),
];

/** The status may stand before the address or after it. */
function statusAside(args: Value[]): Value {
  return args.find((arg) => typeof arg !== 'number');
}

function fieldIn(value: Value, key: string): Value {
  return itemsOf(value).map((item) => (item instanceof Fields ? item.get(key) : undefined));
}

function isTextOfLink({ key, isField }: Input): boolean {
  return isField && /^\(request\)\.(query|params)\./.test(key);
}

function dataForResponse(args: Value[]): Value {
  const [writer] = args;
  const data = args.at(-1);
  if (!(writer instanceof Unknown) || writer.origin !== RESPONSE) return undefined;
  return data instanceof Fields ? [...data.values()] : data;
}
