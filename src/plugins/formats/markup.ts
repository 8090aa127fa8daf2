import type * as Html from 'htmlparser2';
import { loadOnNeed } from '../../base/load.ts';

export interface Attribute {
  name: string;
  value: string;
  /** The offset of the value. */
  start: number;
}

export interface Tag {
  name: string;
  start: number;
  attributes: Attribute[];
}

interface MarkupVisitor {
  open(tag: Tag): void;
  /** Called once for each opened tag, whether or not the text closes it. */
  close(): void;
  text(start: number, end: number): void;
}

/** The parser's time grows with the square of the depth, so reading ends here. */
const DEEPEST = 5000;

/** As `xml`, names keep their letter case and no element is special. */
export function walkMarkup(text: string, mode: 'html' | 'xml', visitor: MarkupVisitor): void {
  const { Parser } = loadOnNeed<typeof Html>('htmlparser2');
  let tag: Tag = { name: '', start: 0, attributes: [] };
  let depth = 0;
  const parser = new Parser(
    {
      onopentagname(name) {
        tag = { name, start: parser.startIndex, attributes: [] };
      },
      onattribute(name, value) {
        const start = text.indexOf(value, parser.startIndex + name.length);
        tag.attributes.push({ name, value, start: start === -1 ? parser.startIndex : start });
      },
      onopentag() {
        visitor.open(tag);
        depth += 1;
        if (depth > DEEPEST) parser.pause();
      },
      onclosetag() {
        visitor.close();
        depth -= 1;
      },
      ontext: () => visitor.text(parser.startIndex, parser.endIndex + 1),
    },
    { xmlMode: mode === 'xml', decodeEntities: false, recognizeSelfClosing: true },
  );
  parser.end(text);
}
