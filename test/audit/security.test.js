import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { risksOf } from '../support/risks.js';
import { lines } from '../support/sources.js';

test.each([
  [
    'a.js',
    [
      '(req) => {',
      'const { id } = req.params;',
      `const sql = \`select * from t where id = \${id}\`;`,
      'db.query(sql);',
      '}',
    ],
    'sql-injection',
    [2, 3, 4],
  ],
  [
    'a.js',
    ["const { exec } = require('child_process');", "(req) => exec('ls ' + req.query.dir);"],
    'shell-injection',
    [2],
  ],
  ['a.ts', ['(req) => eval(req.body.code);'], 'eval', [1]],
  ['a.js', ['new Agent({', 'rejectUnauthorized: false });'], 'tls-off', [2]],
  ['a.js', ["crypto.createHash('md5').update(user.password);"], 'weak-hash', [1]],
  [
    'a.py',
    [
      'def f():',
      '    name = request.args.get("n")',
      '    cursor.execute(f"delete from t where n = {name}")',
    ],
    'sql-injection',
    [2, 3],
  ],
  ['a.py', ['subprocess.run("ls " + request.form["d"], shell=True)'], 'shell-injection', [1]],
  ['a.py', ['requests.get(url, verify=False)'], 'tls-off', [1]],
  ['a.py', ['hashlib.sha1(password.encode())'], 'weak-hash', [1]],
])('security triage of %s: %j', async (path, source, rule, at) => {
  expect(await risksOf(Repo.create({ [path]: lines(...source) }), { focus: 'security' })).toEqual([
    `${rule} ${at.map((line) => `${path}:${line}`).join(' ')}`,
  ]);
});

test('security findings of one severity come in order of path and line', async () => {
  const insecure = 'new Agent({ rejectUnauthorized: false });';
  const evaluates = '(req) => eval(req.body.code);';
  const repo = Repo.create({
    'b.js': lines(evaluates, insecure),
    'a.js': lines(insecure, ...Array(7).fill(''), evaluates, insecure),
  });
  expect(await risksOf(repo, { focus: 'security' })).toEqual([
    'eval a.js:9',
    'eval b.js:1',
    'tls-off a.js:1',
    'tls-off a.js:10',
    'tls-off b.js:2',
  ]);
});

test('security triage passes safe forms, masks a key, and is no gate', async () => {
  const token = ['ghp', 'a1'.repeat(18)].join('_');
  const repo = Repo.create({
    'a.js': lines(
      "const { execFile } = require('child_process');",
      "(req) => { db.query('select * from t where id = ?', [req.params.id]); execFile('ls', [req.query.dir]); pattern.exec(req.query.q); };",
      "(req) => { let id = req.params.id; id = Number(id); db.query('select * from t where id = ' + id); };",
      "(id) => db.query('select * from t where id = ' + id);",
      "crypto.createHash('md5').update(content); // eval(req.body)",
    ),
    'a.py': lines(
      'subprocess.run(["ls", request.args["d"]])',
      'os.system("ls " + shlex.quote(request.args["d"]))',
    ),
    'a.test.js': 'eval(req.body);',
    'deploy.sh': `\nTOKEN=${token}\n`,
  });
  expect(await risksOf(repo, { focus: 'security' })).toEqual(['committed-key deploy.sh:2']);
  expect(repo.cli('audit', '--focus', 'security', '--json')).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining(token),
  });
  await expect(repo.run('audit', { focus: 'speed' })).rejects.toThrow('no focus "speed"');
});

const inExpress = (...body) => ({
  'a.js': lines(
    "const fs = require('fs'), path = require('path'), cp = require('child_process');",
    "require('express')().post('/', async (asked, told) => {",
    ...body,
    '});',
  ),
});
const inFlask = (...body) => ({
  'a.py': lines(
    'import os, pickle, random, requests, yaml',
    'from flask import Flask, redirect, render_template, render_template_string, request',
    'site = Flask(__name__)',
    '@site.route("/<name>/<int:number>/<path:rest>")',
    'def view(name, number, rest):',
    ...body.map((line) => `  ${line}`),
  ),
  'templates/page.html': '{{ plain }}\n{{ raw|safe }}\n',
});
const inGo = (...body) => ({
  'go.mod': 'module shop\n',
  'a.go': lines(
    'package main',
    'import ("encoding/json"; "fmt"; "net/http"; "os"; "os/exec"; "strconv"; "strings")',
    'type order struct { Name string; Size int }',
    'func serve(w http.ResponseWriter, r *http.Request) {',
    'name := r.FormValue("name")',
    ...body,
    '}',
  ),
});
const rulesOf = async (files, focus = 'security') =>
  (await Repo.create(files).run('audit', { focus })).findings.map(({ rule }) => rule);

/** Each row is a rule, a form that it must find, and a safe neighbour that it must pass. */
const PAIRS = [
  [
    inExpress,
    'sql-injection',
    "db.one('select a from b where c = ' + asked.body.c);",
    "db.one('select a from b where c = $1', asked.body.c);",
  ],
  [
    inExpress,
    'shell-injection',
    "if (asked.body.a.match(/png/)) cp.exec('ls ' + asked.body.a);",
    "if (asked.body.a.match(/^\\w+$/)) cp.exec('ls ' + asked.body.a);",
  ],
  [
    inExpress,
    'unescaped-output',
    "told.send('Hello ' + asked.query.name);",
    "told.json('Hello ' + asked.query.name);",
  ],
  [
    inExpress,
    'literal-secret',
    "connect('postgres://app:hunter2@db/app');",
    "connect('postgres://app:app@localhost/app');",
  ],
  [
    inFlask,
    'shell-injection',
    'if name != rest: return ""\n  os.system(name)',
    'if name != "ls": return ""\n  os.system(name)',
  ],
  [
    (line) => ({ 'page.html': `<p>${line}</p>` }),
    'unescaped-output',
    '{{ post.title|safe }}',
    '{{ post.html|safe }}',
  ],
  [
    (line) => ({ ...inFlask('app.run(debug=True)'), Procfile: line }),
    'debug-mode',
    'web: python a.py',
    'web: gunicorn a:site',
  ],
  [inGo, 'shell-injection', 'exec.Command("sh", "-c", "ls "+name)', 'exec.Command("ls", name)'],
  [
    inGo,
    'sql-injection',
    'var in order; json.NewDecoder(r.Body).Decode(&in); db.Query(fmt.Sprintf("select a from b where c = %s", in.Name))',
    'size, _ := strconv.Atoi(name); db.Query(fmt.Sprintf("select a from b where c = %d", size))',
  ],
  [
    inGo,
    'path-traversal',
    'os.Open("files/" + name)',
    'if strings.Contains(name, "..") { return }; os.Open("files/" + name)',
  ],
  [
    inGo,
    'open-redirect',
    'http.Redirect(w, r, name, 302)',
    'http.Redirect(w, r, "/users/"+name, 302)',
  ],
  [
    inGo,
    'unescaped-output',
    'fmt.Fprintf(w, "<b>%s</b>", name)',
    'fmt.Fprintf(os.Stderr, "<b>%s</b>", name)',
  ],
  [
    inGo,
    'tls-off',
    'use(tls.Config{InsecureSkipVerify: true})',
    'use(tls.Config{InsecureSkipVerify: isLax})',
  ],
  [
    inExpress,
    'shell-injection',
    "require('util').promisify(cp.exec)('ls ' + asked.body.a);",
    "cp.spawn('ls', [asked.body.a]);",
  ],
  [
    inExpress,
    'open-redirect',
    "told.redirect(302, asked.query.to || '/');",
    "if (['/a'].includes(asked.query.to)) told.redirect(asked.query.to);",
  ],
  [
    inExpress,
    'path-traversal',
    "fs.readFileSync(path.join('a', asked.query.f));",
    "fs.readFileSync(path.join('a', path.basename(asked.query.f)));",
  ],
  [
    inExpress,
    'request-forgery',
    "fetch('https://' + asked.query.host);",
    "fetch('https://a.test/' + asked.query.page);",
  ],
  [
    inExpress,
    'unsafe-deserialization',
    "require('node-serialize').unserialize(asked.cookies.a);",
    'JSON.parse(asked.cookies.a);',
  ],
  [
    inExpress,
    'eval',
    "require('mathjs').evaluate(asked.body.sum);",
    "require('mathjs').evaluate('a + 1', asked.body);",
  ],
  [inExpress, 'xml-entities', 'parseXml(a, { noent: true });', 'parseXml(a, { noent: false });'],
  [
    inExpress,
    'literal-secret',
    "session({ secret: 'keyboard cat' });",
    'session({ secret: process.env.SECRET });',
  ],
  [
    inExpress,
    'weak-token',
    'const resetToken = Math.random().toString(36);',
    'const colour = Math.random().toString(16);',
  ],
  [
    inFlask,
    'unsafe-deserialization',
    'yaml.load(request.data)',
    'yaml.load(request.data, Loader=yaml.SafeLoader)',
  ],
  [
    inFlask,
    'eval',
    'render_template_string("Hello " + name)',
    'render_template_string("{{ a }}", a=name)',
  ],
  [inFlask, 'shell-injection', 'os.system(f"ls {name}")', 'os.system(f"ls {number}")'],
  [inFlask, 'path-traversal', 'open("a/" + rest)', 'open("a/" + name)'],
  [
    inFlask,
    'unescaped-output',
    'render_template("page.html", raw=name)',
    'render_template("page.html", plain=name)',
  ],
  [inFlask, 'unescaped-output', 'return f"<h1>{name}</h1>"', 'return f"<h1>{escape(name)}</h1>"'],
  [
    inFlask,
    'open-redirect',
    'return redirect(request.args.get("next"))',
    'return redirect(request.META.get("HTTP_REFERER"))',
  ],
  [
    inExpress,
    'literal-secret',
    "if (asked.body) jwt.verify(token, 'TopSecret');",
    "if (isLocal) session({ secret: 'keyboard cat' });",
  ],
  [
    inExpress,
    'path-traversal',
    "require('fs').createWriteStream('up/' + asked.body.name);",
    "require('fs').createWriteStream('up/' + asked.file.originalname);",
  ],
  [
    inExpress,
    'committed-key',
    `use('sk_live_${'4eC39HqLyjWDarjtT1'}');`,
    `use('sk_live_${'this_is_not_a_real_one'}');`,
  ],
  [inFlask, 'debug-mode', 'app.run(debug=True)', 'app.run(debug=os.getenv("DEBUG"))'],
  [
    inFlask,
    'literal-secret',
    'site.config["SECRET_KEY"] = "s3cr3t-one"',
    'SECRET_KEY = "SECRET_KEY"',
  ],
  [
    inFlask,
    'literal-secret',
    'SECRET_KEY = os.getenv("SECRET_KEY", "CHANGE_THIS_ONE")',
    'SECRET_KEY = os.getenv("SECRET_KEY")',
  ],
];

test.each(PAIRS.map(([within, ...row]) => [...row, within]))(
  '%s: %s',
  async (rule, unsafe, safe, within) => {
    expect([await rulesOf(within(unsafe)), await rulesOf(within(safe))]).toEqual([[rule], []]);
  },
);

test('each query that is built for a shared helper is a finding where it is built', async () => {
  const repo = Repo.create({
    ...inExpress(
      "const { ask } = require('./sql');\nask(db, 'select * from a where b = ' + asked.query.b);\nask(db, 'select * from c where d = ' + asked.query.d);",
    ),
    'sql.js': 'exports.ask = (db, text) => db.query(text);\n',
  });
  const { findings } = await repo.run('audit', { focus: 'security' });
  expect(findings.map(({ rule, message }) => [rule, message.includes('sql.js')])).toEqual([
    ['sql-injection', false],
    ['sql-injection', false],
  ]);
});

test('input is followed across calls and files, and an injection is an error', async () => {
  const repo = Repo.create({
    ...inExpress("new (require('./store'))(db).find(asked.query.name);"),
    'store.js': lines(
      'module.exports = class Store {',
      '  constructor(db) { this.db = db; }',
      "  find(name) { return this.db.query('select a from b where c = ' + name); }",
      '};',
    ),
  });
  const { findings } = await repo.run('audit');
  expect(findings).toMatchObject([
    {
      rule: 'sql-injection',
      severity: 'error',
      evidence: [
        { path: 'a.js', line: 3 },
        { path: 'store.js', line: 3 },
      ],
    },
  ]);
});

test('a route that changes something needs the guard that its siblings have', async () => {
  const route = (method, path, guard = '') =>
    `site.${method}('${path}', ${guard} (a, b) => b.end());`;
  const guarded = ['a', 'b', 'c', 'd', 'e'].map((name) => route('put', `/${name}`, 'signedIn,'));
  const repo = Repo.create({
    'a.js': lines(
      "const site = require('express')(), signedIn = () => {};",
      route('delete', '/a/:id'),
      route('get', '/a'),
      route('put', '/login'),
      ...guarded,
    ),
  });
  expect(await risksOf(repo, { focus: 'security' })).toEqual(['unguarded-route a.js:2 a.js:5']);
});

const withState = (...body) => ({
  'a.js': lines(
    'let buyer; let stock = 3; const cache = {};',
    'async function send() { await post(); }',
    'async function sendSafely() { try { await post(); } catch {} }',
    "require('express')().post('/', async (req, res) => {",
    ...body,
    '});',
  ),
});
const withLock = (...body) => ({
  'a.go': lines('package a', 'func f() int {', 'mu.Lock()', ...body, '}'),
});

test.each([
  [
    'shared-state',
    withState('buyer = req.body.name;'),
    withState('let buyer; buyer = req.body.name;'),
  ],
  [
    'check-then-write',
    withState('if (stock < 1) return;', 'await pay();', 'stock -= 1;'),
    withState('if (stock < 1) return;', 'stock -= 1;', 'await pay();'),
  ],
  [
    'unawaited-work',
    withState('send();'),
    withState('await send(); sendSafely(); send().catch(log);'),
  ],
  [
    'unawaited-work',
    withState('class Timer { start() { send(); } }', 'new Timer().start();'),
    withState('class Timer { constructor() { send(); } }', 'new Timer();'),
  ],
  [
    'unreleased-lock',
    withLock('if a { return 0 }', 'mu.Unlock()', 'return 1'),
    withLock('if a { mu.Unlock(); return 0 }', 'mu.Unlock()', 'return 1'),
  ],
])('concurrency: %s', async (rule, unsafe, safe) => {
  expect([await rulesOf(unsafe, 'concurrency'), await rulesOf(safe, 'concurrency')]).toEqual([
    [rule],
    [],
  ]);
});

test('a middleware that validates the input ends its way, and one that checks a token does not', async () => {
  const behind = (name) => ({
    'a.js': `const ${name} = () => {};\nrequire('express')().get('/', ${name}, (req) => eval(req.query.a));`,
  });
  expect([await rulesOf(behind('validateToken')), await rulesOf(behind('validateQuery'))]).toEqual([
    ['eval'],
    [],
  ]);
});
