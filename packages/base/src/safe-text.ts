/** Control characters, which can move the cursor or retitle a window, and the marks that reverse the order of text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escaped(character: string): string {
  return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text that a terminal or a page shows as it is, on one line. */
export function safeLine(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** The same, with its line ends and tabs kept. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, (character) =>
    character === '\n' || character === '\t' ? character : escaped(character),
  );
}
