import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import Ajv from 'ajv';
import { githubDescription } from './tools.js';

export const TOKEN = 'ghs_notARealToken0123456789';
export const BOT = 'github-actions[bot]';

let description;

/**
 * The operation of GitHub's published description that a request belongs to, and what is wrong with
 * the request.
 */
function validate(method, path, query, body) {
  description ??= githubDescription();
  const fits = (template) =>
    new RegExp(
      `^${template.replace(/\{\w*(number|_id)\}/g, '\\d+').replace(/\{[\w-]+\}/g, '[^/]+')}$`,
    ).test(path);
  const operation = Object.entries(description.paths).find(
    ([template, methods]) => methods[method] && fits(template),
  )?.[1][method];
  if (!operation) return { problems: [`${method} ${path} is no operation`] };
  const allowed = (operation.parameters ?? []).map(
    (item) => item.name ?? description.components.parameters[item.$ref.split('/').pop()].name,
  );
  const problems = [...query.keys()]
    .filter((name) => !allowed.includes(name))
    .map((name) => `unknown parameter ${name}`);
  const schema = operation.requestBody?.content['application/json'].schema;
  const ajv = new Ajv({ strict: false, validateFormats: false });
  if (schema && !ajv.validate({ ...schema, additionalProperties: false }, body))
    problems.push(ajv.errorsText());
  return { name: operation.operationId, problems };
}

/**
 * One pull request of a GitHub Enterprise server, on loopback. `patches()` gives its diff by file.
 * `faults` holds, by operation, what the next requests get: `{ status, headers, message }`, or
 * `{ drop, lands }`.
 */
export async function startGitHub(patches) {
  const state = {
    comments: [],
    reviewComments: [],
    reviews: [],
    calls: [],
    problems: [],
    faults: {},
    readOnly: false,
  };
  let lastId = 100;
  const made = (fields) => ({ id: ++lastId, user: { login: BOT }, ...fields });
  const refusal = (status, message, errors) => [status, { message, errors }];
  const tooLong = (body) =>
    body.length > 65_536 && refusal(422, 'Body is too long (maximum is 65536 characters)');
  const remove = (list, id) =>
    list.some((item) => item.id === id)
      ? list.splice(
          list.findIndex((item) => item.id === id),
          1,
        ) && [204]
      : refusal(404, 'Not Found');
  const isInDiff = ({ path, line }) =>
    [...(patches()[path] ?? '').matchAll(/^@@ \S+ \+(\d+),?(\d*)/gm)].some(
      ([, start, length]) => line >= +start && line < +start + Number(length || 1),
    );

  const operations = {
    'issues/list-comments': () => state.comments,
    'pulls/list-review-comments': () => state.reviewComments,
    'pulls/list-files': () =>
      Object.entries(patches()).map(([filename, patch]) => ({ filename, patch })),
    'issues/create-comment': ({ body }) =>
      tooLong(body) || [201, state.comments[state.comments.push(made({ body })) - 1]],
    'issues/update-comment': ({ body }, id) =>
      tooLong(body) || [
        200,
        Object.assign(
          state.comments.find((item) => item.id === id),
          { body },
        ),
      ],
    'issues/delete-comment': (_, id) => remove(state.comments, id),
    'pulls/delete-review-comment': (_, id) => remove(state.reviewComments, id),
    'pulls/create-review'(review) {
      if (!review.comments.every(isInDiff))
        return refusal(422, 'Unprocessable Entity', ['Line could not be resolved']);
      state.reviews.push(review);
      state.reviewComments.push(...review.comments.map(made));
      return [200, made({})];
    },
  };

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, state.url);
    const body = /^(POST|PATCH)$/.test(request.method) ? await json(request) : undefined;
    const send = (status, data, headers) =>
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(data));
    if (!request.headers.authorization?.endsWith(TOKEN))
      return send(401, { message: 'Bad credentials' });
    if (url.pathname === '/api/graphql') return send(200, { data: { viewer: { login: BOT } } });

    const { name, problems } = validate(
      request.method.toLowerCase(),
      url.pathname.replace('/api/v3', ''),
      url.searchParams,
      body,
    );
    state.problems.push(...problems);
    state.calls.push(name);
    const fault = state.faults[name]?.shift();
    if (fault?.status)
      return send(fault.status, { message: fault.message ?? 'Refused' }, fault.headers);
    if (state.readOnly && request.method !== 'GET')
      return send(403, { message: 'Resource not accessible by integration' });
    const result =
      fault?.drop && !fault.lands
        ? []
        : operations[name](body, Number(url.pathname.split('/').pop()));
    if (fault?.drop) return request.socket.destroy();
    if (request.method !== 'GET') return send(...result);

    const [size, page] = [
      Math.min(100, url.searchParams.get('per_page') ?? 30),
      Number(url.searchParams.get('page') ?? 1),
    ];
    url.searchParams.set('page', page + 1);
    return send(
      200,
      result.slice((page - 1) * size, page * size),
      result.length > page * size && { link: `<${url}>; rel="next"` },
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close(),
  });
}
