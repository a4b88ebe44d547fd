// The lock order: a picture, and a list of its edges with their witnesses.

const MOST_EDGES_DRAWN = 120, MOST_EDGES_AT_FIRST = 40;
const LETTER_WIDTH = 7.3, BOX_PADDING = 20, LONGEST_LABEL = 40, ARROW = 8, SMALLEST_SCALE = 0.7;

const EDGE_KINDS = {
  reported: {ink: "bad", label: "in a finding"},
  cyclic: {ink: "doubtful", label: "on a cycle"},
  acyclic: {ink: "faint", label: "on no cycle"},
};

function kindOf(edge) {
  return edge.finding !== null ? "reported" : edge.cyclic ? "cyclic" : "acyclic";
}

function gravityOf(edge) {
  return -Object.keys(EDGE_KINDS).indexOf(kindOf(edge));
}

// Each lock without its package, unless another would then look the same.
function shortNames(edges) {
  const withoutPackage = lock => lock.replace(/^([a-z_][\w]*\.)+(?=[A-Z])/, "");
  const locks = new Set(edges.flatMap(edge => [edge.held, edge.wanted]));
  const uses = new Map();
  locks.forEach(lock => uses.set(withoutPackage(lock), (uses.get(withoutPackage(lock)) || 0) + 1));
  return new Map([...locks].map(lock => [lock, uses.get(withoutPackage(lock)) > 1 ? lock : withoutPackage(lock)]));
}

const lockLabels = shortNames(report.edges);

function titleOf(edge) {
  return `${lockLabels.get(edge.held)} \u2192 ${lockLabels.get(edge.wanted)}`;
}

function witnessOf(edge) {
  const finding = report.findings[edge.finding];
  return [stepList(edge.steps), finding && make("p",
    button("link", `See the ${finding.rule} finding`, () => goToFindings([finding], finding.fingerprint)))];
}

function edgeRow(edge) {
  const {ink, label} = EDGE_KINDS[kindOf(edge)];
  return disclosure(make(`span.tag.${ink}`, label), [titleOf(edge), make("p.place", placeOf(edge.steps[0]))],
    () => witnessOf(edge));
}

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// The shaft and the head of an arrow from a box to itself.
function loopPaths({x, y, height}) {
  const top = y - height / 2;
  return [`M${x - 16},${top} c0,-27 32,-27 32,${-ARROW}`, `M${x + 16},${top} l-4,${-ARROW} h8 z`];
}

// The same between two boxes: level within a column, and curved between two.
function arrowPaths({stops, exit, entry, isBackward}) {
  const [first, last] = [stops[0], stops.at(-1)];
  const [start, end] = [first.x + first.width / 2, last.x - last.width / 2];
  let y = exit;
  let shaft = `M${start + (isBackward ? ARROW : 0)},${y}`;
  stops.slice(1).forEach((stop, index) => {
    const from = stops[index].x + stops[index].span / 2 + ARROW, to = stop.x - stop.span / 2 - ARROW;
    const next = stop === last ? entry : stop.y;
    shaft += ` H${from} C${(from + to) / 2},${y} ${(from + to) / 2},${next} ${to},${next}`;
    y = next;
  });
  return [`${shaft} H${end - (isBackward ? 0 : ARROW)}`,
    isBackward ? `M${start},${exit} l${ARROW},-4 v8 z` : `M${end},${entry} l${-ARROW},-4 v8 z`];
}

function choose(edge, arrow) {
  document.querySelector(".edge.chosen")?.classList.remove("chosen");
  arrow.classList.add("chosen");
  byId("order-witness").replaceChildren(make("h3", titleOf(edge)), ...witnessOf(edge).filter(Boolean));
}

function drawEdge(placed) {
  const [shaft, head] = placed.stops ? arrowPaths(placed) : loopPaths(placed.from);
  const arrow = shape("g", {class: `edge ${kindOf(placed.edge)}`, tabindex: 0}, shape("title", {}, titleOf(placed.edge)),
    shape("path", {class: "grip", d: shaft}), shape("path", {class: "shaft", d: shaft}),
    shape("path", {class: "head", d: head}));
  for (const event of ["click", "focus"])
    arrow.addEventListener(event, () => choose(placed.edge, arrow));
  arrow.addEventListener("click", () => byId("order-witness").scrollIntoView({block: "nearest"}));
  return arrow;
}

function drawLock({lock, label, x, y, width, height, edges}) {
  const gravest = edges.map(placed => placed.edge).reduce((one, other) => gravityOf(other) > gravityOf(one) ? other : one);
  const box = shape("g", {class: `lock ${kindOf(gravest)}`}, shape("title", {}, lock),
    shape("rect", {x: x - width / 2, y: y - height / 2, width, height, rx: 5}), shape("text", {x, y}, label));
  box.addEventListener("click", () =>
    edgeList.showOnly(edgeList.items.filter(edge => edge.held === lock || edge.wanted === lock), lock));
  return box;
}

function boxFor(lock) {
  const name = lockLabels.get(lock);
  const label = name.length > LONGEST_LABEL ? `\u2026${name.slice(1 - LONGEST_LABEL)}` : name;
  return {lock, label, width: label.length * LETTER_WIDTH + BOX_PADDING};
}

function drawOrder(shown) {
  const edges = shown.slice(0, MOST_EDGES_DRAWN);
  const boxes = new Map(edges.flatMap(edge => [edge.held, edge.wanted]).map(lock => [lock, boxFor(lock)]));
  const placed = edges.map(edge => ({edge, from: boxes.get(edge.held), to: boxes.get(edge.wanted)}));
  const room = Math.max(document.querySelector("main").clientWidth - 64, 300);
  const {width, height} = layOut([...boxes.values()], placed, room);
  const scale = Math.max(SMALLEST_SCALE, Math.min(1, room / width));
  const arrows = placed.map(drawEdge);
  byId("order-figure").hidden = !edges.length;
  byId("order-limit").textContent = shown.length > edges.length ? `Only the first ${edges.length} are drawn. Search for the others.` : "";
  byId("order-picture").replaceChildren(
    shape("svg", {width: width * scale, height: height * scale, viewBox: `0 0 ${width} ${height}`, "aria-label": "The lock order"},
      ...[...arrows].reverse(), ...[...boxes.values()].map(drawLock)));
  if (!edges.length)
    return;
  choose(edges[0], arrows[0]);
  const frame = byId("order-picture");
  frame.scrollTo(placed[0].from.x * scale - frame.clientWidth / 2, placed[0].from.y * scale - frame.clientHeight / 2);
}

const edgeList = new FilteredList({
  name: "order",
  noun: "edge",
  items: [...report.edges].sort((left, right) => gravityOf(right) - gravityOf(left)),
  menus: {
    "order-kind": [["All edges", () => true], ["In findings", edge => edge.finding !== null],
      ["On cycles", edge => edge.cyclic]],
  },
  textOf: edge => `${edge.held} ${edge.wanted}`,
  rowOf: edgeRow,
  onChange: drawOrder,
});

function basisOfOrder() {
  if (report.edges_left_out)
    return `The verifier knows of ${counted(report.edges_left_out, "more edge")}, in no finding, which this page leaves out.`;
  if (report.order_is_checked)
    return "These are all the edges that the verifier knows of.";
  return "These are the likely edges; there may be others. " + (report.command === "audit" ?
    "A cycle is not reported if another lock excludes it, if it is doubtful, or if a baseline accepts it." :
    "Plain verify does not judge their cycles; audit does.");
}

// A large graph opens on its gravest part. A search is for any edge of a lock, so it lifts that choice.
function showOrder() {
  const menu = byId("order-kind");
  if (report.edges.length > MOST_EDGES_AT_FIRST && menu.length > 1) {
    menu.selectedIndex = 1;
    byId("order-search").addEventListener("input", () => menu.selectedIndex = 0, {once: true, capture: true});
  }
  byId("order-basis").textContent = !report.edges.length ? "No lock was seen to be taken while another is held." :
    "An arrow leads from a lock that is held to one that is taken meanwhile. Choose an arrow for its witness, or a lock " +
    `for its neighbours. ${basisOfOrder()}`;
  edgeList.refresh();
}
