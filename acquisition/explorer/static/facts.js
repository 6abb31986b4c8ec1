import { ask, drawnPattern, entityLink, faint, highlighted, link, make, pager, row } from "./page.js";

const FACTS_PER_PAGE = 50;
const endClass = (_, n, all) => (n === 0 ? "subject" : n === all.length - 1 ? "object" : "");
const marked = (sentence, a, b, c, d) => highlighted(sentence, [[a, b, "subject"], [c, d, "object"]]);

async function toggleEvidence(line, fact) {
  if (line.nextSibling?.className === "evidence") return line.nextSibling.remove();
  const found = await ask("evidence", { fact: String(fact) });
  const parts = found.flatMap(([sentence, a, b, c, d, pattern, title]) => [
    make("p", {}, ...marked(sentence, a, b, c, d), " ", faint(title)),
    drawnPattern(pattern, endClass),
  ]);
  line.after(make("tr", { className: "evidence" }, make("td", { colSpan: line.cells.length }, ...parts)));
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
  return make("span", { className: "verdict" }, ...buttons);
}

export const isDate = (value) => /^-?\d{4}(-\d\d){0,2}$/.test(value);

export function factsTable(facts) {
  const lines = facts.map(([fact, relation, subject, value, confidence, disputed, isRight, ...evidence]) => {
    const line = row([
      entityLink(subject),
      relation,
      isDate(value) ? make("span", { className: "date" }, value) : entityLink(value),
      confidence.toFixed(2) + (disputed ? " disputed" : ""),
      [...marked(...evidence), " ", link("evidence", () => toggleEvidence(line, fact))],
      verdictButtons(relation, subject, value, isRight),
    ]);
    return line;
  });
  return make("table", {}, row(["Subject", "Relation", "Object", "Confidence", "Sentence", "Your judgement"], "th"), ...lines);
}

export async function showFacts(fields) {
  const found = await ask("facts", fields);
  if (!found.length) return [make("p", {}, "No facts here. `acquire facts` finds them.")];
  return [factsTable(found), pager("facts", fields, found.length === FACTS_PER_PAGE)];
}
