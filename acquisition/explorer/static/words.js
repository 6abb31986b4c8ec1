import { address, ask, faint, heading, make, table } from "./page.js";

const wordLink = (word, pos, ...rest) => make("a", { href: address("word", { word, pos }) }, word, ...rest);
const chips = (links) => make("div", { className: "chips" }, ...links);
const counted = (terms) => chips(terms.map(([term, pos, count]) => wordLink(term, pos, " ", faint(count.toLocaleString()))));

async function showKeyTerms() {
  const { words, terms } = await ask("terms");
  return [heading("Key words"), counted(words), heading("Key terms"), counted(terms)];
}

function sketchCards(sketch, word, pos) {
  const cards = new Map();
  for (const [relation, collocate, count] of sketch) {
    if (!cards.has(relation)) cards.set(relation, make("div", {}, make("h3", {}, relation)));
    const opener = make("a", { href: address("word", { word, pos, collocate }) }, collocate);
    cards.get(relation).append(make("p", {}, opener, faint(count.toLocaleString())));
  }
  return make("div", { className: "cards" }, ...cards.values());
}

async function sentencesWith(word, collocate) {
  const found = await ask("examples", { word, collocate });
  const lines = found.map(([text, title]) => make("p", {}, text, " ", faint(title)));
  return make("div", { className: "focus" }, heading(`${word} with ${collocate}`), ...lines);
}

export async function showWord({ collocate, ...fields }) {
  if (!fields.word) return showKeyTerms();
  const { neighbours, opposites, senses, terms, sketch } = await ask("word", fields);
  const [word, pos] = neighbours[0] ?? [fields.word, fields.pos];
  const near = neighbours.map(([, , other, score]) =>
    wordLink(other, pos, " ", faint(score.toFixed(2) + (opposites.includes(other) ? " opposite?" : ""))));
  const senseRows = senses.map(([, , , label, others, contexts, example]) =>
    [label ?? "", others.slice(0, 8).join(", "), contexts.join("; "), example]);
  return [
    heading(`Neighbours of ${word} (${pos})`),
    chips(near),
    ...(senses.length ? [heading("Senses"), table(["Kind", "Neighbours", "Contexts", "Example"], senseRows)] : []),
    ...(terms.length ? [heading("Terms"), counted(terms)] : []),
    heading("Sketch"),
    sketchCards(sketch, word, pos),
    ...(collocate ? [await sentencesWith(word, collocate)] : []),
  ];
}
