/*
 * The playground's page. A user's text is never parsed as HTML: it only goes in text nodes and
 * fields.
 */
import { Editor } from './editor';
import { EXAMPLES } from './examples';
import type { Answer, Languages, Problem, State } from './messages';
import { Runner } from './runner';

const TYPING_PAUSE_MS = 80;

function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const example = byId<HTMLSelectElement>('example');
const syntax = byId<HTMLSelectElement>('syntax');
const lenient = byId<HTMLInputElement>('lenient');
const editors = {
  expression: new Editor(byId('expression'), byId('expression-marks')),
  data: new Editor(byId('data'), byId('data-marks')),
};
let languages: Languages = [];
let pause = 0;

// ---- The state and its link

function currentState(): State {
  return {
    syntax: syntax.value as State['syntax'],
    lenient: lenient.checked,
    expression: editors.expression.area.value,
    data: editors.data.area.value,
  };
}

/** The state is in the fragment, which a browser never sends to a server. */
function link(): string {
  const { lenient: isLenient, ...texts } = currentState();
  const fields = new URLSearchParams({ ...texts, ...isLenient ? { lenient: '1' } : {} });
  return `${location.href.split('#')[0]}#${fields}`;
}

function saveInAddress(): void {
  try {
    history.replaceState(null, '', link());
  } catch {
    // Browsers limit how often an address may change, and its length. The button still works.
  }
}

function setState(state: { syntax: string, expression: string, data: string, lenient?: boolean }) {
  syntax.value = state.syntax;
  syntax.value ||= languages[0].name;
  lenient.checked = state.lenient ?? false;
  editors.expression.area.value = state.expression;
  editors.data.area.value = state.data;
  showOperators();
  changed();
}

function openLink(): void {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = (name: string) => fields.get(name) ?? '';
  const linked = fields.has('expression');
  example.value = linked ? '' : Object.keys(EXAMPLES)[0];
  setState(linked ? {
    syntax: text('syntax'),
    expression: text('expression'),
    data: text('data'),
    lenient: fields.has('lenient'),
  } : EXAMPLES[example.value]);
}

async function copyLink(): Promise<void> {
  saveInAddress();
  try {
    await navigator.clipboard.writeText(link());
    byId('shared').textContent = 'Copied';
  } catch {
    byId('shared').textContent = 'Copy the link from the address bar';
  }
}

// ---- Showing answers

function problemItem({ severity, message, place }: Problem): HTMLElement {
  const item = element('li', element('strong', `${severity}: `), message);
  item.className = severity;
  if (place) {
    const button = element('button', `${place.field} ${place.line}:${place.column}`);
    button.addEventListener('click', () => editors[place.field].select(place.offset));
    item.prepend(button);
  }
  return item;
}

function markText(problems: Problem[]): void {
  for (const editor of Object.values(editors)) editor.mark(problems);
}

function showAnswer(answer: Answer): void {
  for (const id of ['result', 'printed', 'emitted'] as const) byId(id).textContent = answer[id];
  byId('problems').replaceChildren(...answer.problems.map(problemItem));
  markText(answer.problems);
  byId('trace').textContent = '';
  byId('answer').setAttribute('aria-busy', 'false');
}

function showOperators(): void {
  const { operators } = languages[syntax.selectedIndex];
  byId('operators').replaceChildren(...operators.flatMap((operator) => [
    element('dt', element('b', operator.name), ` ${operator.arguments}`),
    element('dd', operator.summary),
  ]));
}

function changed(): void {
  runner.cancel();
  markText([]);
  byId('shared').textContent = '';
  byId('answer').setAttribute('aria-busy', 'true');
  clearTimeout(pause);
  pause = setTimeout(() => {
    saveInAddress();
    runner.run(currentState());
  }, TYPING_PAUSE_MS);
}

// ---- Starting

function start(offered: Languages): void {
  if (languages.length) return; // a replacement worker sends them again
  languages = offered;
  const names = languages.map(({ name }) => name);
  syntax.append(...names.map((name) => new Option(name)));
  for (const [title, state] of Object.entries(EXAMPLES)) {
    if (names.includes(state.syntax)) example.append(new Option(title));
  }

  example.addEventListener('change', () => example.value && setState(EXAMPLES[example.value]));
  syntax.addEventListener('change', showOperators);
  for (const field of [syntax, lenient, editors.expression.area, editors.data.area]) {
    field.addEventListener('input', () => {
      example.value = '';
      changed();
    });
  }
  byId('share').addEventListener('click', copyLink);
  addEventListener('hashchange', openLink);
  openLink();
}

const engine = Uint8Array.from(atob(byId('engine').textContent ?? ''), (c) => c.charCodeAt(0));
const runner = new Runner(byId('worker').textContent ?? '', engine, {
  languages: start,
  answer: showAnswer,
  trace: (trace) => { byId('trace').textContent = trace; },
});
