// Search, and the panel of details. A study's text is only ever set as textContent.

const MOST_MATCHES_LISTED = 30;
const data = JSON.parse(document.getElementById("explorer").textContent);
const elements = new Map(data.elements.map((element) => [element.key, element]));
const [search, matches, details] = ["search", "matches", "details"].map((id) => document.getElementById(id));

const diagram = document.querySelector("[data-node]").ownerSVGElement;
const viewer = new Viewer(diagram, pick);
const shapes = new Map(data.elements.map((element) => [element.key, []]));
for (const shape of diagram.querySelectorAll("[data-node]")) shapes.get(shape.dataset.node)?.push(shape);

function linkTo(key) {
  const element = elements.get(key);
  const link = button("", () => goTo(key), "link");
  link.append(make("small", element.tag), element.name);
  return link;
}

function pick(shape) {
  select(shape?.dataset.node);
  if (shape) viewer.reveal(shape);
}

function goTo(key) {
  select(key);
  if (shapes.get(key).length) viewer.centre(shapes.get(key)[0]);
}

function table(rows, className = "") {
  const made = make("table", "", className);
  for (const cells of rows) made.insertRow().append(...cells);
  return made;
}

function figureCell([figure, verdict]) {
  const [peak, range] = figure.split(/ \(|\)/);
  const cell = make("td", [peak, verdict].filter(Boolean).join(" "), data.tones[verdict] ?? "");
  if (range) cell.append(make("small", range));
  return cell;
}

function withoutIt(lost) {
  const rows = data.now.map(([name, ...now], row) => [
    make("th", name),
    figureCell(now),
    figureCell(lost.figures[row]),
  ]);
  const made = table(rows);
  const titles = [data.unit, "With it", "Without it"].map((title) => make("th", title));
  made.createTHead().insertRow().append(...titles);
  return [make("h3", "The risk without it"), make("p", lost.summary), made];
}

function select(key) {
  const element = elements.get(key);
  if (!element) return dismiss();
  details.replaceChildren(
    button("Close", dismiss, "close"),
    make("p", `${element.kind} ${element.tag}`, "muted"),
    make("h2", element.name),
    table(element.facts.map(([name, text]) => [make("th", name), make("td", text)]), "facts"),
  );
  if (element.related.length) {
    details.append(make("h3", `${element.relation} (${element.related.length})`), ...element.related.map(linkTo));
  }
  if (element.lost) details.append(...withoutIt(element.lost));
  details.hidden = false;
  details.scrollTop = 0;
  viewer.mark(shapes.get(key));
}

function found() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const holds = ({ tag, name, facts }) => {
    const text = [tag, name, ...facts.map((fact) => fact[1])].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return words.length ? data.elements.filter(holds).map((element) => element.key) : [];
}

function dismiss() {
  details.hidden = true;
  viewer.mark(found().flatMap((key) => shapes.get(key)));
}

search.addEventListener("input", () => {
  const keys = found();
  const count = make("p", `${keys.length || "No"} ${keys.length === 1 ? "match" : "matches"}`);
  matches.replaceChildren(...(search.value.trim() ? [count] : []), ...keys.slice(0, MOST_MATCHES_LISTED).map(linkTo));
  dismiss();
});
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") matches.querySelector("button")?.click();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") dismiss();
});
document.querySelector("main").addEventListener("click", (event) => {
  const row = event.target.closest("tr[data-row]");
  if (row && !event.target.closest("a") && getSelection().isCollapsed) select(row.dataset.row);
});
addEventListener("beforeprint", () => viewer.fit());
