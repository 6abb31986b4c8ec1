// The address holds a view's name and its form's fields, so that every view can be bookmarked.

import { showEntity } from "./entity.js";
import { showFacts } from "./facts.js";
import { address, ask, csvAddress, errorBox, heading, make, table } from "./page.js";
import { showSearch } from "./search.js";
import { showWord } from "./words.js";

// As an image, a picture cannot run anything.
const picture = (svg) => make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "A parse" });

async function showParse(fields) {
  const { weighted, alternatives } = await ask("parse", fields);
  return [
    heading("The best derivation, under every likely relation and its weight"),
    picture(weighted),
    heading("Alternative parses"),
    ...alternatives.map(picture),
  ];
}

async function showRows(fields) {
  const { columns, rows, csv, count, is_cut: isCut } = await ask("sql", fields);
  const cell = (value) => (value === null ? "" : typeof value === "object" ? JSON.stringify(value) : String(value));
  const extent = `${isCut ? "The first " : ""}${count.toLocaleString()} rows, ${rows.length} shown. `;
  return [
    make("p", {}, extent, make("a", { href: csvAddress(csv), download: "rows.csv" }, "Download as CSV")),
    table(columns, rows.map((values) => values.map(cell))),
  ];
}

const VIEWS = { parse: showParse, word: showWord, facts: showFacts, search: showSearch, entity: showEntity, sql: showRows };
const WAITING_FOR_INPUT = ["search", "sql"];
const formOf = (name) => document.querySelector(`#${name} form`);
const fieldsOf = (form) => Object.fromEntries(new FormData(form));
const tabOf = (name) => document.querySelector(`nav [data-view=${name}]`);
let latest = 0;

async function open() {
  const [wanted, query] = location.hash.slice(1).split(/\?(.*)/s);
  const name = Object.hasOwn(VIEWS, wanted) ? wanted : "parse";
  const [form, result, turn] = [formOf(name), document.querySelector(`#${name} .result`), ++latest];
  for (const own of Object.keys(VIEWS)) {
    document.getElementById(own).hidden = own !== name;
    tabOf(own).ariaCurrent = own === name ? "page" : null;
  }
  tabOf(name).hash = query ? location.hash : name;
  errorBox.hidden = true;
  const given = new URLSearchParams(query);
  for (const field of form.querySelectorAll("[name]")) {
    field.value = given.get(field.name) ?? field.dataset.default ?? field.defaultValue ?? "";
  }
  result.ariaBusy = true;
  const isIdle = !query && WAITING_FOR_INPUT.includes(name);
  const shown = isIdle ? [] : await VIEWS[name](fieldsOf(form)).catch(explain);
  if (turn !== latest) return;
  result.replaceChildren(...shown);
  result.ariaBusy = false;
  (result.querySelector(".focus") ?? document.body).scrollIntoView();
}

function explain(error) {
  Object.assign(errorBox, { textContent: error.message, hidden: false });
  return [];
}

for (const name of Object.keys(VIEWS)) {
  formOf(name).onsubmit = (event) => {
    event.preventDefault();
    for (const field of formOf(name).querySelectorAll("[type=hidden]")) field.value = field.dataset.default;
    const before = location.hash;
    location.hash = address(name, fieldsOf(formOf(name)));
    if (location.hash === before) open();
  };
}

const summary = await ask("summary");
document.querySelector("#summary").textContent =
  `${summary.name}: ${summary.documents.toLocaleString()} documents, ${summary.tokens.toLocaleString()} tokens`;
document.querySelector("[name=relation]").append(...summary.fact_relations.map((name) => make("option", {}, name)));
addEventListener("hashchange", open);
open();
