// Users' text only ever becomes text nodes, and pictures are shown as images, so neither can run.

const FACTS_PER_PAGE = 50;
const errorBox = document.querySelector("#error");

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const faint = (text) => make("span", { className: "faint" }, text);
const link = (text, onclick) => make("button", { className: "link", onclick }, text);
const row = (cells, tag = "td") => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));

async function ask(question, request = {}) {
  errorBox.hidden = true;
  try {
    const response = await fetch(`api/${question}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    const answer = await response.json();
    if (!response.ok) throw new Error(answer.error);
    return answer;
  } catch (error) {
    Object.assign(errorBox, { textContent: error.message, hidden: false });
    throw error;
  }
}

function picture(svg) {
  return make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "A parse" });
}

async function showParse(fields) {
  const { weighted, alternatives } = await ask("parse", fields);
  return [
    make("h2", {}, "The best derivation, under every likely relation and its weight"),
    picture(weighted),
    make("h2", {}, "Alternative parses"),
    ...alternatives.map(picture),
  ];
}

async function showWord(fields) {
  const { neighbours, sketch } = await ask("word", fields);
  const [word, pos] = neighbours[0] ?? [fields.word, fields.pos];
  const examples = make("div");
  const showExamples = async (collocate) => {
    const found = await ask("examples", { word, collocate });
    const lines = found.map(([text, title]) => make("p", {}, text, " ", faint(title)));
    examples.replaceChildren(make("h2", {}, `${word} with ${collocate}`), ...lines);
    examples.scrollIntoView({ block: "nearest" });
  };
  const cards = new Map();
  for (const [relation, collocate, count] of sketch) {
    if (!cards.has(relation)) cards.set(relation, make("div", {}, make("h3", {}, relation)));
    const opener = link(collocate, () => showExamples(collocate));
    cards.get(relation).append(make("p", {}, opener, faint(count.toLocaleString())));
  }
  const chips = neighbours.map(([, , other, score]) =>
    make("button", { onclick: () => submit("word", { word: other, pos }) }, other, " ", faint(score.toFixed(2))));
  return [
    make("h2", {}, `Neighbours of ${word} (${pos})`),
    make("div", { className: "chips" }, ...chips),
    make("h2", {}, "Sketch"),
    make("div", { className: "cards" }, ...cards.values()),
    examples,
  ];
}

function highlighted(sentence, spans) {
  const characters = [...sentence]; // offsets count code points, not UTF-16 units
  const parts = [];
  let at = 0;
  for (const [start, end, className] of spans.filter(([start]) => start !== null).sort((a, b) => a[0] - b[0])) {
    const from = Math.max(at, start);
    parts.push(characters.slice(at, from).join(""), make("mark", { className }, characters.slice(from, end).join("")));
    at = Math.max(at, end);
  }
  return [...parts, characters.slice(at).join("")];
}

function drawnPattern(pattern) {
  const parts = pattern.split(" ").map((part, n, all) => {
    const step = part.match(/^(<?)-(.+)-(>?)$/);
    if (step) return make("span", { className: `step ${step[1] && "left"} ${step[3] && "right"}` }, step[2]);
    if (part === "...") return make("span", { className: "step" }, "…");
    return make("span", { className: `node ${n ? (n === all.length - 1 ? "object" : "") : "subject"}` }, part);
  });
  return make("div", { className: "pattern" }, ...parts);
}

async function toggleEvidence(line, fact) {
  if (line.nextSibling?.className === "evidence") return line.nextSibling.remove();
  const found = await ask("evidence", { fact: String(fact) });
  const parts = found.flatMap(([sentence, a, b, c, d, pattern, title]) => [
    make("p", {}, ...highlighted(sentence, [[a, b, "subject"], [c, d, "object"]]), " ", faint(title)),
    drawnPattern(pattern),
  ]);
  line.after(make("tr", { className: "evidence" }, make("td", { colSpan: 5 }, ...parts)));
}

function verdictButtons(relation, subject, value, isRight) {
  const buttons = ["right", "wrong"].map((verdict) => make("button", { value: verdict }, verdict));
  const show = (verdict) => buttons.forEach((button) => (button.ariaPressed = button.value === verdict));
  for (const button of buttons) {
    button.onclick = async () => {
      const verdict = button.ariaPressed === "true" ? "" : button.value;
      await ask("judge", { relation, subject, value, verdict });
      show(verdict);
    };
  }
  show(isRight === null ? "" : isRight ? "right" : "wrong");
  return make("span", {}, ...buttons);
}

async function showFacts(fields) {
  const table = make("table", {}, row(["Subject", "Relation", "Object", "Confidence", "Seed for the next run"], "th"));
  const more = make("button", {}, "More");
  let page = 0;
  more.onclick = async () => {
    const found = await ask("facts", { ...fields, page: String(page++) });
    for (const [fact, relation, subject, value, confidence, disputed, isRight] of found) {
      const opener = link(subject, () => toggleEvidence(line, fact));
      const certainty = confidence.toFixed(2) + (disputed ? " disputed" : "");
      const line = row([opener, relation, value, certainty, verdictButtons(relation, subject, value, isRight)]);
      table.append(line);
    }
    more.hidden = found.length < FACTS_PER_PAGE;
  };
  await more.onclick();
  return table.rows.length > 1 ? [table, more] : [make("p", {}, "No facts here. `acquire facts` finds them.")];
}

async function showRows(fields) {
  const { columns, rows, csv, count, is_cut: isCut } = await ask("sql", fields);
  const href = URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));
  const cell = (value) => (value === null ? "" : typeof value === "object" ? JSON.stringify(value) : String(value));
  const extent = `${isCut ? "The first " : ""}${count.toLocaleString()} rows, ${rows.length} shown. `;
  return [
    make("p", {}, extent, make("a", { href, download: "rows.csv" }, "Download as CSV")),
    make("table", {}, row(columns, "th"), ...rows.map((values) => row(values.map(cell)))),
  ];
}

const VIEWS = { parse: showParse, word: showWord, facts: showFacts, sql: showRows };

async function submit(name, values = {}) {
  const form = document.querySelector(`#${name} form`);
  for (const [field, value] of Object.entries(values)) form.elements[field].value = value;
  const shown = await VIEWS[name](Object.fromEntries(new FormData(form))).catch(() => []);
  document.querySelector(`#${name} .result`).replaceChildren(...shown);
}

function openTab() {
  const name = Object.hasOwn(VIEWS, location.hash.slice(1)) ? location.hash.slice(1) : "parse";
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== name;
  for (const tab of document.querySelectorAll("nav a")) tab.ariaCurrent = tab.hash === `#${name}` ? "page" : null;
  errorBox.hidden = true;
  scrollTo(0, 0);
  const isNew = !document.querySelector(`#${name} .result`).hasChildNodes();
  if (isNew && (name === "parse" || name === "facts")) submit(name);
}

for (const name of Object.keys(VIEWS)) {
  document.querySelector(`#${name} form`).onsubmit = (event) => {
    event.preventDefault();
    submit(name);
  };
}
addEventListener("hashchange", openTab);
openTab();

const summary = await ask("summary");
document.querySelector("#summary").textContent =
  `${summary.name}: ${summary.documents.toLocaleString()} documents, ${summary.tokens.toLocaleString()} tokens`;
document.querySelector("[name=relation]").append(...summary.fact_relations.map((name) => make("option", {}, name)));
