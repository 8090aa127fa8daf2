type Sections = Map<string, Record<string, string>>;

/** An indented line continues the value above it. */
export function sectionsOf(text: string): Sections {
  const sections: Sections = new Map();
  let section: Record<string, string> = {};
  let key = '';
  for (const line of text.split(/\r?\n/)) {
    const content = line.trim();
    if (content === '' || content.startsWith('#') || content.startsWith(';')) continue;
    if (line.startsWith('[')) {
      section = {};
      sections.set(content.slice(1, content.indexOf(']')), section);
    } else if (!line.startsWith(content)) {
      section[key] = `${section[key] ?? ''}\n${content}`;
    } else {
      const sign = content.search(/[=:]/);
      key = content.slice(0, sign).trim();
      section[key] = content.slice(sign + 1).trim();
    }
  }
  return sections;
}
