// The part of the table for the rules about security and concurrency, the gravest first.

import type { RuleRow } from './row.ts';

export const TRIAGED_LANGUAGES = ['JavaScript', 'TypeScript', 'Python', 'Go'];

const TRIAGE = { family: 'hazards', isListedByLine: true, runsOn: 'triaged' } as const;
const SECURITY = { ...TRIAGE, audits: ['all', 'security'] } as const;
const CONCURRENCY = { ...TRIAGE, audits: ['all', 'concurrency'] } as const;

export const SECURITY_ROWS = [
  {
    ...SECURITY,
    id: 'shell-injection',
    title: 'Input in a shell',
    description: 'Input from a request reaches a shell command.',
    severity: 'error',
    advice: {
      consequence: 'Whoever can send that request can run commands on the server.',
      nextStep: 'Start the program without a shell, with its arguments in a list.',
      confidence: 'high',
    },
    load: () => import('../shell-injection.ts'),
  },
  {
    ...SECURITY,
    id: 'eval',
    title: 'Input run as code',
    description: 'Input from a request reaches eval, an evaluator or a compiler of templates.',
    severity: 'error',
    advice: {
      consequence: 'Whoever can send that request can run code on the server.',
      nextStep: 'Parse the value as data, or choose from a fixed list.',
      confidence: 'high',
    },
    load: () => import('../eval.ts'),
  },
  {
    ...SECURITY,
    id: 'unsafe-deserialization',
    title: 'Unsafe deserialisation',
    description: 'Input from a request is turned into arbitrary objects.',
    severity: 'error',
    advice: {
      consequence: 'Whoever can send that request can run code on the server.',
      nextStep: 'Use JSON, or the safe loader of the format.',
      confidence: 'high',
    },
    load: () => import('../unsafe-deserialization.ts'),
  },
  {
    ...SECURITY,
    id: 'sql-injection',
    title: 'Input in SQL',
    description: 'Input from a request is built into the text of a query.',
    severity: 'error',
    advice: {
      consequence: 'Whoever can send that request can read or change the database.',
      nextStep: 'Pass the value as a parameter of the query.',
      confidence: 'high',
    },
    load: () => import('../sql-injection.ts'),
  },
  {
    ...SECURITY,
    id: 'path-traversal',
    title: 'Input in a path',
    description: 'Input from a request names a file.',
    severity: 'error',
    advice: {
      consequence: 'With `../` in it, the request reaches any file that the server may.',
      nextStep: 'Resolve the path, and refuse one outside the folder that is meant.',
      confidence: 'medium',
    },
    load: () => import('../path-traversal.ts'),
  },
  {
    ...SECURITY,
    id: 'unescaped-output',
    title: 'Unescaped output',
    description: 'Input from a request gets into HTML without being escaped.',
    severity: 'error',
    advice: {
      consequence: "A link or a form can run a script in another user's session.",
      nextStep: 'Let a template escape the value.',
      confidence: 'medium',
    },
    load: () => import('../unescaped-output.ts'),
  },
  {
    ...SECURITY,
    id: 'xml-entities',
    title: 'XML entities',
    description: 'An XML parser is told to load external entities.',
    severity: 'error',
    advice: {
      consequence: 'A document can make the server read its own files, or call other hosts.',
      nextStep: 'Switch entities off.',
      confidence: 'high',
    },
    load: () => import('../xml-entities.ts'),
  },
  {
    ...SECURITY,
    id: 'request-forgery',
    title: 'Input in an outgoing request',
    description: 'Input from a request decides which host the server calls.',
    severity: 'warning',
    advice: {
      consequence:
        "The request can reach the server's own network, unless something else blocks that.",
      nextStep: 'Allow only known hosts, or refuse private addresses.',
      confidence: 'medium',
    },
    load: () => import('../request-forgery.ts'),
  },
  {
    ...SECURITY,
    id: 'unguarded-route',
    title: 'Unguarded route',
    description: 'A route lacks the guard that the others of its file have.',
    severity: 'warning',
    advice: {
      consequence: 'Anyone may be able to call it.',
      nextStep: 'Add the guard, or accept the finding with a reason.',
      confidence: 'medium',
    },
    load: () => import('../unguarded-route.ts'),
  },
  {
    ...SECURITY,
    id: 'open-redirect',
    title: 'Open redirect',
    description: 'Input from a request decides where a redirect leads.',
    severity: 'warning',
    advice: {
      consequence: 'A link to this site can send its users to any other.',
      nextStep: 'Allow only paths of this site.',
      confidence: 'medium',
    },
    load: () => import('../open-redirect.ts'),
  },
  {
    ...SECURITY,
    id: 'committed-key',
    title: 'Committed key',
    description: 'A file holds a private key or an access token.',
    severity: 'warning',
    runsOn: 'any',
    advice: {
      consequence: 'Everyone with a clone has it.',
      nextStep: 'Revoke it, and read the new one from the environment.',
      confidence: 'high',
    },
    load: () => import('../committed-key.ts'),
  },
  {
    ...SECURITY,
    id: 'literal-secret',
    title: 'Secret in the code',
    description: 'A signing key or a password is written in the code.',
    severity: 'warning',
    advice: {
      consequence:
        'Everyone with a clone can forge a session or log in, wherever it is not replaced.',
      nextStep: 'Read it from the environment, and refuse to start without it.',
      confidence: 'medium',
    },
    load: () => import('../literal-secret.ts'),
  },
  {
    ...SECURITY,
    id: 'debug-mode',
    title: 'Debug mode',
    description: 'The debug mode of a web framework is always on.',
    severity: 'warning',
    advice: {
      consequence: 'Its error pages show code and settings, and some run code.',
      nextStep: 'Take it from the environment, and leave it off by default.',
      confidence: 'medium',
    },
    load: () => import('../debug-mode.ts'),
  },
  {
    ...SECURITY,
    id: 'weak-token',
    title: 'Weak token',
    description: 'A token or a password comes from a generator that can be predicted.',
    severity: 'warning',
    advice: {
      consequence: 'Whoever has seen a few can work out the next.',
      nextStep: "Use the system's generator for secrets.",
      confidence: 'medium',
    },
    load: () => import('../weak-token.ts'),
  },
  {
    ...SECURITY,
    id: 'weak-hash',
    title: 'Weak hash',
    description: 'A password is hashed with MD5 or SHA-1.',
    severity: 'warning',
    advice: {
      consequence: 'Leaked hashes give most of the passwords away.',
      nextStep: 'Use Argon2, scrypt or bcrypt.',
      confidence: 'medium',
    },
    load: () => import('../weak-hash.ts'),
  },
  {
    ...SECURITY,
    id: 'tls-off',
    title: 'TLS checks off',
    description: 'Certificates are not checked.',
    severity: 'warning',
    advice: {
      consequence: 'Anyone on the way can read and change that traffic.',
      nextStep: 'Check certificates, and trust a private one by its file.',
      confidence: 'high',
    },
    load: () => import('../tls-off.ts'),
  },
] as const satisfies readonly RuleRow<string>[];

export const CONCURRENCY_ROWS = [
  {
    ...CONCURRENCY,
    id: 'unreleased-lock',
    title: 'Lock without release',
    description: 'A function returns with a lock that it releases on other ways.',
    severity: 'warning',
    advice: {
      consequence: 'The next one to ask for the lock waits for ever.',
      nextStep: 'Release it in a `defer`, a `finally` or a `with`.',
      confidence: 'high',
    },
    load: () => import('../unreleased-lock.ts'),
  },
  {
    ...CONCURRENCY,
    id: 'shared-state',
    title: 'Shared state',
    description: 'A handler writes a variable of its module.',
    severity: 'warning',
    advice: {
      consequence: "Requests that overlap see or damage each other's data.",
      nextStep: 'Keep it with the request or the session, or guard it with a lock.',
      confidence: 'medium',
    },
    load: () => import('../shared-state.ts'),
  },
  {
    ...CONCURRENCY,
    id: 'check-then-write',
    title: 'Check, await, write',
    description: 'Shared state is checked, and changed only after an await.',
    severity: 'warning',
    advice: {
      consequence: 'Two requests can both pass the check.',
      nextStep: 'Make the change before the await, and undo it on failure.',
      confidence: 'medium',
    },
    load: () => import('../check-then-write.ts'),
  },
  {
    ...CONCURRENCY,
    id: 'unawaited-work',
    title: 'Work that is never awaited',
    description: 'A handler starts async work, and nothing awaits it.',
    severity: 'warning',
    advice: {
      consequence:
        'The request succeeds whether or not the work does. In Node, its failure ends the process.',
      nextStep: 'Await it, or catch its failure.',
      confidence: 'medium',
    },
    load: () => import('../unawaited-work.ts'),
  },
] as const satisfies readonly RuleRow<string>[];
