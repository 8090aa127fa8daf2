import { mentionsIn, type ProseLine } from './mentions.ts';

export interface LedgerProblem {
  line: number;
  /** Tells this problem from the others when lines shift. */
  subject: string;
  message: string;
  hint: string;
}

interface Entry {
  id: string;
  line: number;
  parts: ProseLine[];
}

const ENTRY =
  /^[\s>|#*_`[+-]*(?:\d+\.\s+[*_`]*)?([CE]\d+)[*_`\]]*\s*(?:[=:|→—–(.]|->|- |\S{1,3}\sE\d)/;

/** An entry runs on through the lines that are set in below it. */
function entriesIn(prose: readonly ProseLine[]): Entry[] {
  const entries: Entry[] = [];
  let open: Entry | undefined;
  const depthOf = ({ text }: ProseLine): number => text.search(/\S/);
  for (const part of prose) {
    const id = ENTRY.exec(part.text)?.[1];
    const isBelow = open?.parts[0] && depthOf(part) > depthOf(open.parts[0]);
    if (id) {
      if (isBelow) open?.parts.push(part);
      open = { id, line: part.line, parts: [part] };
      entries.push(open);
    } else if (
      open &&
      (isBelow || (open.parts[0]?.text.startsWith('#') && !part.text.startsWith('#')))
    )
      open.parts.push(part);
    else open = undefined;
  }
  return entries;
}

const textOf = ({ parts }: Entry): string => parts.map(({ text }) => text).join('\n');

/** Lines, a file, a commit or an address: something that a reader can open. */
function cites(entry: Entry): boolean {
  return (
    entry.parts.some((part) => mentionsIn(part).length > 0) ||
    /\bcommits?\W+[0-9a-f]{7,64}\b|`[0-9a-f]{7,64}`|https?:\/\//i.test(textOf(entry))
  );
}

function evidenceOf(entry: Entry): string[] {
  return [
    ...new Set(
      textOf(entry)
        .replace(/`[^`]*[^`E\d, ][^`]*`/g, '')
        .match(/\bE\d+\b/g),
    ),
  ];
}

/**
 * Claims are `C1 → E1, E3`, and evidence is `E1 = path:L10-L14`, in a list, a table or plain lines.
 */
export function checkLedger(prose: readonly ProseLine[]): {
  claims: number;
  problems: LedgerProblem[];
} {
  const entries = entriesIn(prose);
  const claims = entries.filter(({ id }) => id.startsWith('C'));
  const evidence = entries.filter(({ id }) => id.startsWith('E'));
  // `C4` and `E501` have other meanings, so there has to be some sign of a ledger.
  const isLedger =
    claims.some((claim) => evidenceOf(claim).length > 0) ||
    prose.some(({ text }) => /^#.*\b(claims?|evidence)\b/i.test(text));
  if (!isLedger) return { claims: 0, problems: [] };

  const problems: LedgerProblem[] = [];
  const report = ({ id, line }: Entry, problem: string, hint: string): void =>
    void problems.push({ line, subject: `${id} ${problem}`, message: `${id} ${problem}.`, hint });
  const known = new Set<string>();
  for (const entry of evidence.filter(cites)) {
    if (known.has(entry.id))
      report(entry, 'is defined twice', 'Give each piece of evidence its own number.');
    known.add(entry.id);
  }
  for (const entry of evidence) {
    if (!known.has(entry.id))
      report(entry, 'cites nothing', 'Add the lines, as path:L10-L14, or a commit.');
  }
  // A claim may be stated in one place and tied to its evidence in another.
  const listed = new Set(evidence.map(({ id }) => id));
  const supported = new Set(
    claims.filter((claim) => evidenceOf(claim).length > 0 || cites(claim)).map(({ id }) => id),
  );
  for (const claim of claims) {
    if (!supported.has(claim.id))
      report(claim, 'has no evidence', 'Add some, or make it an open question.');
    for (const id of evidenceOf(claim).filter((wanted) => !listed.has(wanted))) {
      report(
        claim,
        `rests on ${id}, which is not in the ledger`,
        `Add ${id}, or correct the number.`,
      );
    }
  }
  return { claims: new Set(claims.map(({ id }) => id)).size, problems };
}
