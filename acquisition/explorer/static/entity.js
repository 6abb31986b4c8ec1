import { factsTable, isDate } from "./facts.js";
import { address, ask, entityLink, faint, heading, highlighted, make, table } from "./page.js";

const [WIDTH, HEIGHT, LONGEST_LABEL] = [900, 380, 26];

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function node(name, x, y, kind) {
  const label = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
  const width = 7.2 * label.length + 20;
  const box = shape("rect", { x: x - width / 2, y: y - 13, width, height: 26, rx: 13 });
  const parts = [shape("title", {}, name), box, shape("text", { x, y: y + 4.5 }, label)];
  return kind ? shape("g", { class: kind }, ...parts) : shape("a", { href: address("entity", { name }) }, ...parts);
}

function neighbourhood(name, links) {
  const [x0, y0] = [WIDTH / 2, HEIGHT / 2];
  const placed = links.map((own, n) => {
    const angle = (2 * Math.PI * n) / links.length + 0.2;
    return [...own, x0 + (x0 - 110) * Math.cos(angle), y0 + (y0 - 20) * Math.sin(angle)];
  });
  const edges = placed.flatMap(([, label, isOutward, x, y]) => [
    shape("line", { x1: x0, y1: y0, x2: x, y2: y }),
    shape("text", { class: "label", x: x0 + 0.6 * (x - x0), y: y0 + 0.6 * (y - y0) + 4 },
      isOutward === x > x0 ? `${label} →` : `← ${label}`),
  ]);
  const others = placed.map(([other, , , x, y]) => node(other, x, y, isDate(other) ? "value" : ""));
  const attributes = { class: "neighbourhood", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-label": `What ${name} is linked to` };
  return shape("svg", attributes, ...edges, ...others, node(name, x0, y0, "centre"));
}

async function showList(search) {
  const found = await ask("entities", { search });
  if (!found.length) return [make("p", {}, "No entity has that name.")];
  return [table(["Name", "Type", "Mentions"], found.map(([name, type, n]) => [entityLink(name), type, n.toLocaleString()]))];
}

export async function showEntity({ name }) {
  const entity = name && (await ask("entity", { name }));
  if (!entity) return showList(name);
  const section = (title, rows, content) => (rows.length ? [heading(title), ...content(rows)] : []);
  const triples = (rows) => [table(["Subject", "Predicate", "Object", "Qualifiers", "Stance"], rows)];
  const mentions = (rows) => rows.map(([sentence, start, end, title]) =>
    make("p", { className: "mention" }, ...highlighted(sentence, [[start, end, "subject"]]), " ", faint(title)));
  return [
    make("h2", { className: "title" }, entity.name, " ", faint(`${entity.type}; mentions: ${entity.count.toLocaleString()}`)),
    make("p", {}, faint("Named as "), entity.names.join(" · ")),
    ...(entity.links.length ? [neighbourhood(entity.name, entity.links)] : []),
    ...section("Facts", entity.facts, (rows) => [factsTable(rows)]),
    ...section("Triples", entity.triples, triples),
    ...section("Mentions", entity.mentions, mentions),
  ];
}
