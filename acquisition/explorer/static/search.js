import { ask, csvAddress, drawnPattern, faint, highlighted, link, make, pager, table } from "./page.js";

const CLASSES = ["subject", "object", "third", "fourth"];

async function download({ example, negated }) {
  const { csv } = await ask("matches", { example, negated });
  make("a", { href: csvAddress(csv), download: "matches.csv" }).click();
}

export async function showSearch(fields) {
  const { pattern, captures, hits, has_more: hasMore } = await ask("search", fields);
  const classOf = (part) => CLASSES[captures.indexOf(part.match(/^\{([^:}]+)/)?.[1]) % CLASSES.length] ?? "";
  const drawn = pattern.split("\n").map((path) => drawnPattern(path, classOf));
  if (!hits.length) return [...drawn, make("p", {}, "Nothing matches this pattern.")];
  const rows = hits.map(([values, spans, document, sentence, isNegated]) => [
    ...values,
    [
      ...highlighted(sentence, spans.map((span, n) => [...span, CLASSES[n % CLASSES.length]])),
      " ",
      faint(document + (isNegated ? " (negated)" : "")),
    ],
  ]);
  const footer = pager("search", fields, hasMore);
  footer.append(link("Download the matches as CSV", () => download(fields)));
  return [...drawn, table([...captures, "Sentence"], rows), footer];
}
