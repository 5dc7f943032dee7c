"use strict";
// Program text only ever reaches the page as text nodes, so it cannot become markup.

const data = JSON.parse(document.getElementById("data").textContent);
const ROW_HEIGHT = 20;
const MAX_SHOWN_CHARACTERS = 2000;
const DEFAULT_STAGE = 3;

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const KEYWORDS = new Set(`define lambda case-lambda let let* letrec if cond case else when unless do begin set!
  and or quote import define-syntax define-record-type function jump join loop switch call tail then return
  fail unreachable closure global brif br_table return_call trap jmp ret`.split(/\s+/));

function highlight(text) {
  const tokens = text.slice(0, MAX_SHOWN_CHARACTERS).match(/"(?:\\.|[^"\\])*"?|;.*|#\\.|[^\s(),";]+|[^]/g) ?? [];
  return tokens.map((token, index) => {
    const follows = tokens[index - 1] === " " ? tokens[index - 2] ?? "" : "";
    if (token[0] === ";" || token === "unchecked") return element("span", "comment", token);
    if (follows.endsWith(":") || follows === "->") return element("span", "type", token);
    if (/^(["'#]|-?\d)/.test(token)) return element("span", "literal", token);
    return KEYWORDS.has(token) ? element("span", "keyword", token) : token;
  });
}

// A scrolling list that makes elements only for the rows in view.
class List {
  constructor(parent, label, length, drawRow, onChoose) {
    Object.assign(this, { drawRow, onChoose, cursor: -1, matches: [] });
    this.spacer = element("div", "");
    this.rows = element("div", "rows");
    this.view = element("div", "list", this.rows, this.spacer);
    Object.assign(this.view, { tabIndex: 0, role: "listbox", ariaLabel: label });
    this.view.addEventListener("scroll", () => this.draw());
    this.view.addEventListener("click", (event) => {
      const row = event.target.closest(".row");
      if (row) this.choose(Number(row.dataset.index));
    });
    new ResizeObserver(() => this.draw()).observe(this.view);
    parent.append(this.view);
    this.resize(length);
  }

  resize(length) {
    this.length = length;
    this.spacer.style.height = `${length * ROW_HEIGHT}px`;
  }

  get pageRows() {
    return Math.floor(this.view.clientHeight / ROW_HEIGHT);
  }

  draw() {
    const first = Math.floor(this.view.scrollTop / ROW_HEIGHT);
    const matches = new Set(this.matches);
    const rows = [];
    for (let index = first; index < Math.min(this.length, first + this.pageRows + 2); index++) {
      const row = this.drawRow(index);
      Object.assign(row, { role: "option", ariaSelected: index === this.cursor });
      row.dataset.index = index;
      row.classList.toggle("match", matches.has(index));
      row.classList.toggle("cursor", index === this.cursor);
      rows.push(row);
    }
    this.rows.style.top = `${first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(...rows);
  }

  reveal(index) {
    const offset = index - this.view.scrollTop / ROW_HEIGHT;
    if (offset < 0 || offset > this.pageRows - 1) this.view.scrollTop = (index - this.pageRows / 3) * ROW_HEIGHT;
    this.draw();
  }

  choose(index) {
    if (this.length === 0) return;
    this.cursor = Math.max(0, Math.min(this.length - 1, index));
    this.onChoose(this.cursor);
    this.reveal(this.cursor);
  }

  // Moves to the start of the next or previous run of matching rows.
  step(direction) {
    const starts = this.matches.filter((row, place) => this.matches[place - 1] !== row - 1);
    const next = direction > 0 ? starts.find((row) => row > this.cursor) ?? starts[0]
      : starts.findLast((row) => row < this.cursor) ?? starts.at(-1);
    if (next !== undefined) this.reveal(this.cursor = next);
  }
}

function newPane(label) {
  const pane = element("section", "");
  pane.dataset.pane = label;
  document.getElementById("panes").append(pane);
  return pane;
}

const sourceRows = data.files.flatMap((file) =>
  [{ heading: file.name }, ...file.text.split("\n").map((text, index) => ({ text, number: index + 1 }))]);
// One line may have the same remark at several columns.
const notesByRow = Map.groupBy(new Map(data.notes.map((note) => [note.join(), note])).values(), ([row]) => row);
const notesAt = (row) => notesByRow.get(row) ?? [];

function drawSourceRow(index) {
  const { heading, text, number } = sourceRows[index];
  if (heading) return element("div", "row heading", element("span", "number"), heading);
  const notes = notesAt(index);
  const marks = [["optimised", "●"], ["cost", "▲"]]
    .filter(([kind]) => notes.some((note) => note[1] === kind))
    .map(([kind, mark]) => element("span", kind, mark));
  const margin = element("span", "margin", ...marks);
  margin.title = notes.map(([, , message]) => message).join("\n");
  const asides = notes.slice(0, 2).map(([, kind, message]) => element("span", `aside ${kind}`, message));
  return element("div", "row", element("span", "number", number), margin, ...highlight(text), ...asides);
}

const source = new List(newPane("Source"), "Source", sourceRows.length, drawSourceRow, (row) => select([row], source));

const stages = [];

// `origins` has the source rows of each of the stage's rows.
function addStage(name, origins, drawRow) {
  const position = stages.length;
  const byOrigin = new Map();
  origins.forEach((rows, index) => new Set(rows).forEach((row) => {
    if (!byOrigin.has(row)) byOrigin.set(row, []);
    byOrigin.get(row).push(index);
  }));
  const pane = newPane(name);
  const list = new List(pane, name, origins.length, drawRow, (index) => select(origins[index], list));
  const count = element("small", "");
  const button = element("button", "", name, count);
  button.addEventListener("click", (event) => showStage(position, event.shiftKey));
  document.getElementById("stages").append(button);
  stages.push({ pane, list, button, count, byOrigin });
}

for (const { name, text, origins } of data.stages) {
  const lines = text.split("\n");
  const number = (index) => element("span", "number", sourceRows[origins[index][0]]?.number ?? "");
  addStage(name, origins, (index) => element("div", "row", number(index), ...highlight(lines[index])));
}

// Each is told of every source row that is chosen.
const onSelect = [];

// `rows` is a source line, then the calls that it was inlined at.
function select(rows, chooser) {
  source.matches = rows;
  if (chooser !== source) source.cursor = rows[0] ?? -1;
  source.reveal(rows[0] ?? source.view.scrollTop / ROW_HEIGHT);
  for (const { list, count, byOrigin } of stages) {
    list.matches = byOrigin.get(rows[0]) ?? [];
    count.textContent = list.matches.length ? ` ${list.matches.length}` : "";
    if (list !== chooser) follow(list);
  }
  const notes = notesAt(rows[0]).map(([, kind, message]) => element("li", "", element("b", kind, `${kind}: `), message));
  document.getElementById("notes").replaceChildren(...notes);
  onSelect.forEach((tell) => tell(rows[0]));
}

function follow(list) {
  list.cursor = -1;
  if (list.matches.length) list.reveal(list.matches[0]); else list.draw();
}

function showStage(position, isAdded) {
  stages.forEach(({ pane, list, button }, index) => {
    const isShown = isAdded ? pane.hidden === (index === position) : index === position;
    pane.hidden = !isShown;
    button.ariaPressed = isShown;
    if (isShown) follow(list);
  });
}

const search = document.getElementById("search");
let found = data.procedures;
const procedures = new List(document.getElementById("procedures"), "Procedures", found.length,
  (index) => element("div", "row", found[index][0]), (index) => source.choose(found[index][1]));

search.addEventListener("input", () => {
  found = data.procedures.filter(([name]) => name.toLowerCase().includes(search.value.toLowerCase()));
  procedures.cursor = -1;
  procedures.resize(found.length);
  procedures.reveal(0);
});

function switchTheme(isDark = document.documentElement.dataset.theme !== "dark") {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const lists = [procedures, source, ...stages.filter(({ pane }) => !pane.hidden).map(({ list }) => list)];
  const isSearching = event.target === search;
  const list = isSearching ? procedures : lists.find(({ view }) => view === event.target) ?? source;
  const move = (rows) => () => list.choose(list.cursor + rows);
  const focus = (offset) => () => lists[lists.indexOf(list) + offset]?.view.focus();
  const step = (direction) => () => lists.slice(2).forEach((it) => it.step(direction));
  const actions = isSearching ? {
    ArrowDown: move(1), ArrowUp: move(-1), Escape: focus(1),
    Enter: () => { procedures.choose(procedures.cursor); source.view.focus(); },
  } : {
    ArrowDown: move(1), ArrowUp: move(-1), j: move(1), k: move(-1),
    PageDown: move(list.pageRows), PageUp: move(-list.pageRows), Home: move(-Infinity), End: move(Infinity),
    ArrowLeft: focus(-1), ArrowRight: focus(1), n: step(1), p: step(-1),
    "/": () => { search.focus(); search.select(); }, t: () => switchTheme(),
  };
  const digit = Number(/^Digit(\d)$/.exec(event.code)?.[1]);
  const action = actions[event.key] ?? (!isSearching && stages[digit - 1] && (() => showStage(digit - 1, event.shiftKey)));
  if (action) {
    event.preventDefault();
    action();
  }
});

document.getElementById("theme").addEventListener("click", () => switchTheme());
document.getElementById("title").textContent = data.title;
document.title = `${data.title} – Brolga`;
switchTheme(matchMedia("(prefers-color-scheme: dark)").matches);
showStage(DEFAULT_STAGE, false);
source.view.focus();
