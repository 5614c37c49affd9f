import type { Problem } from './messages';

/** A mark covers a string with any opening bracket before it, a word, or one character. */
const TOKEN = /(?:[[{]\s*)?"(?:[^"\\\n]|\\.){0,200}"|[\p{L}\p{M}\p{N}_$@.]{1,200}|[^\n]/uy;

/** A text area. A copy of its text lies underneath, and the marks are drawn in that copy. */
export class Editor {
  constructor(readonly area: HTMLTextAreaElement, private readonly marks: HTMLElement) {
    area.addEventListener('scroll', () => this.follow());
  }

  mark(problems: Problem[]): void {
    const text = this.area.value;
    const places = problems.flatMap(({ severity, place }) =>
      place?.field === this.area.id ? { severity, start: place.offset } : []);
    const parts: (Node | string)[] = [];
    let at = 0;
    for (const { severity, start } of places.sort((a, b) => a.start - b.start)) {
      if (start < at) continue;
      const end = this.tokenEnd(start);
      const mark = document.createElement('mark');
      mark.className = severity;
      mark.textContent = text.slice(start, end) || ' '; // the end of a line has no width
      parts.push(text.slice(at, start), mark);
      at = end;
    }
    // A text area shows an empty line after a final newline. Other elements do not.
    this.marks.replaceChildren(...parts.length ? [...parts, text.slice(at), '\n'] : []);
    this.area.setAttribute('aria-invalid', String(places.some((p) => p.severity === 'error')));
    this.follow();
  }

  select(start: number): void {
    this.area.setSelectionRange(start, this.tokenEnd(start));
    this.area.focus();
  }

  private tokenEnd(start: number): number {
    TOKEN.lastIndex = start;
    return TOKEN.test(this.area.value) ? TOKEN.lastIndex : start;
  }

  private follow(): void {
    this.marks.scrollTop = this.area.scrollTop;
  }
}
