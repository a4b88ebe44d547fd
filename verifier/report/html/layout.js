// Lays out a directed graph in columns, so that edges run from left to right unless they close a cycle. An edge that
// skips a column gets a waypoint in it, which keeps it from passing behind a box.

const BOX_HEIGHT = 28, WAYPOINT_HEIGHT = 2, ROW_GAP = 12, COLUMN_GAP = 64, LOOP_HEIGHT = 22, PART_GAP = 28, MARGIN = 8;
const SWEEPS = 6;

// The connected parts, each as its boxes and edges.
function partsOf(boxes, edges) {
  const parts = [];
  const seen = new Set();
  for (const start of boxes) {
    if (seen.has(start))
      continue;
    const members = new Set([start]);
    for (const box of members)
      for (const edge of box.edges)
        members.add(edge.from).add(edge.to);
    members.forEach(box => seen.add(box));
    parts.push({boxes: [...members], edges: edges.filter(edge => members.has(edge.from))});
  }
  return parts;
}

// An order that few edges go against: it keeps taking the box with the fewest edges from those that are left.
function assignColumns(boxes) {
  const left = new Set(boxes);
  const tally = (box, end) => box.edges.filter(edge => edge[end] !== box && left.has(edge[end])).length;
  while (left.size) {
    const costs = [...left].map(box => [tally(box, "from") && tally(box, "from") / (tally(box, "to") + 0.1), box]);
    const [, next] = costs.reduce((best, each) => each[0] < best[0] ? each : best);
    left.delete(next);
    const placed = next.edges.flatMap(edge => [edge.from, edge.to]).filter(box => box !== next && !left.has(box));
    next.column = Math.max(0, ...placed.map(box => box.column + 1));
  }
}

// Gives each edge its `stops`, from left to right, and returns the columns with their boxes and waypoints.
function fillColumns({boxes, edges}) {
  const columns = [];
  const add = stop => {
    (columns[stop.column] ||= []).push(Object.assign(stop, {before: [], after: []}));
    return stop;
  };
  boxes.forEach(add);
  for (const edge of edges.filter(edge => edge.from !== edge.to)) {
    edge.isBackward = edge.from.column > edge.to.column;
    const [first, last] = edge.isBackward ? [edge.to, edge.from] : [edge.from, edge.to];
    edge.stops = [first];
    for (let column = first.column + 1; column <= last.column; column++) {
      const stop = column === last.column ? last : add({column, width: 0, height: WAYPOINT_HEIGHT, headroom: 0});
      stop.before.push(edge.stops.at(-1));
      edge.stops.at(-1).after.push(stop);
      edge.stops.push(stop);
    }
  }
  return columns;
}

// Moves each stop towards the middle of its neighbours on one side, as far as the others in its column allow.
function settle(column, side) {
  const mean = numbers => numbers.reduce((sum, number) => sum + number) / numbers.length;
  for (const stop of column)
    stop.wish = stop[side].length ? mean(stop[side].map(other => other.y)) : stop.y || 0;
  column.sort((upper, lower) => upper.wish - lower.wish);
  let bottom = -Infinity;
  for (const stop of column) {
    stop.y = Math.max(stop.wish, bottom + ROW_GAP + stop.headroom + stop.height / 2);
    bottom = stop.y + stop.height / 2;
  }
  const overshoot = mean(column.map(stop => stop.y - stop.wish));
  column.forEach(stop => stop.y -= overshoot);
}

// Places the part's stops, with its corner at the origin, and notes its size.
function arrange(part) {
  assignColumns(part.boxes);
  const columns = fillColumns(part);
  for (let sweep = 0; sweep <= SWEEPS; sweep++)
    for (const column of sweep % 2 ? [...columns].reverse() : columns)
      settle(column, sweep % 2 ? "after" : "before");
  part.stops = columns.flat();
  const top = part.stops.reduce((least, stop) => Math.min(least, stop.y - stop.height / 2 - stop.headroom), Infinity);
  part.width = -COLUMN_GAP;
  for (const column of columns) {
    const span = Math.max(...column.map(stop => stop.width));
    for (const stop of column)
      Object.assign(stop, {x: part.width + COLUMN_GAP + span / 2, y: stop.y - top, span});
    part.width += COLUMN_GAP + span;
  }
  part.height = part.stops.reduce((most, stop) => Math.max(most, stop.y + stop.height / 2), 0);
}

// Sets the parts side by side, in rows of at most `room` pixels unless one alone is wider.
function pack(parts, room) {
  const size = {width: 0, height: 0};
  let x = MARGIN, y = MARGIN;
  for (const part of parts) {
    if (x > MARGIN && x + part.width + MARGIN > room)
      [x, y] = [MARGIN, size.height + PART_GAP];
    for (const stop of part.stops)
      Object.assign(stop, {x: stop.x + x, y: stop.y + y});
    size.width = Math.max(size.width, x + part.width + MARGIN);
    size.height = Math.max(size.height, y + part.height + MARGIN);
    x += part.width + 2 * PART_GAP;
  }
  return size;
}

// Spreads the edges that meet one side of a box along it, so that two opposite ones do not hide each other.
function assignPorts(box) {
  for (const [side, end, next] of [["exit", 0, 1], ["entry", -1, -2]]) {
    const meeting = box.edges.filter(edge => edge.stops?.at(end) === box)
      .sort((one, other) => one.stops.at(next).y - other.stops.at(next).y || one.isBackward - other.isBackward);
    meeting.forEach((edge, index) => edge[side] = box.y + BOX_HEIGHT * ((index + 0.5) / meeting.length - 0.5) * 0.9);
  }
}

// `boxes` have a width, and `edges` a `from` and a `to` among them. Each box gets its centre. Each edge but a loop gets
// its stops, and the heights of its exit from the first and its entry into the last. Returns the size of the whole.
function layOut(boxes, edges, room) {
  for (const box of boxes)
    Object.assign(box, {edges: [], height: BOX_HEIGHT, headroom: 0});
  for (const edge of edges) {
    edge.from.edges.push(edge);
    if (edge.to === edge.from)
      edge.from.headroom = LOOP_HEIGHT;
    else
      edge.to.edges.push(edge);
  }
  const parts = partsOf(boxes, edges);
  parts.forEach(arrange);
  const size = pack(parts, room);
  boxes.forEach(assignPorts);
  return size;
}
