// What every view uses. Users' text only ever becomes text nodes, so it cannot run.

export const errorBox = document.querySelector("#error");

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const address = (view, fields) => `#${view}?${new URLSearchParams(fields)}`;
export const faint = (text) => make("span", { className: "faint" }, text);
export const heading = (text) => make("h2", {}, text);
export const link = (text, onclick) => make("button", { className: "link", onclick }, text);
export const entityLink = (name) => make("a", { href: address("entity", { name }) }, name);
export const row = (cells, tag = "td") => make("tr", {}, ...cells.map((cell) => make(tag, {}, ...[cell].flat())));
export const table = (columns, rows) => make("table", {}, row(columns, "th"), ...rows.map((cells) => row(cells)));
export const csvAddress = (csv) => URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));

export async function ask(question, request = {}) {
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

export function highlighted(sentence, spans) {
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

export function drawnPattern(pattern, classOf) {
  const parts = pattern.split(" ").map((part, n, all) => {
    const step = part.match(/^(<?)-(.+)-(>?)$/);
    if (step) return make("span", { className: `step ${step[1] && "left"} ${step[3] && "right"}` }, step[2]);
    if (part === "...") return make("span", { className: "step" }, "…");
    return make("span", { className: `node ${classOf(part, n, all)}` }, part);
  });
  return make("div", { className: "pattern" }, ...parts);
}

export function pager(view, fields, hasMore) {
  const page = Number(fields.page) || 0;
  const to = (text, number) => make("a", { href: address(view, { ...fields, page: number }) }, text);
  const links = [page > 0 && to("Previous", page - 1), faint(`Page ${page + 1}`), hasMore && to("Next", page + 1)];
  return make("p", { className: "pager" }, ...links.filter(Boolean));
}
