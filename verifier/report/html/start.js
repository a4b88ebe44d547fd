// Shows what the run covered, and starts the views.

function showScope() {
  const options = [...report.options, ...report.selection];
  const lists = [
    ["Input", report.paths],
    ["Options", options.flatMap((word, index) => index % 2 ? [] : `${word} ${options[index + 1]}`)],
    ["Errors: this was not checked", report.errors],
    ["Warnings", report.warnings],
    ["Trusted, and not checked", report.trusted.map(item => `${item.subject}: ${item.reason}`)],
    ["Stale baseline entries", report.stale.map(entry => `${entry.file}:${entry.line}: ${entry.finding}`)],
    ["Classes that were not found", report.unknown_classes],
  ];
  for (const [title, lines] of lists.filter(([, lines]) => lines.length)) {
    const list = make("ul");
    lines.forEach(line => list.append(make("li", line)));
    byId("scope-list").append(make("div.card", make("h3", `${title} (${lines.length.toLocaleString("en")})`), list));
  }
}

function start() {
  document.querySelector("main").hidden = false;
  for (const [view, items] of [["findings", report.findings], ["fields", report.fields], ["order", report.edges]])
    document.querySelector(`nav a[href="#${view}"]`).append(make("span", items.length.toLocaleString("en")));
  showCoverage();
  findingList.refresh();
  fieldList.refresh();
  showOrder();
  showScope();
  showView(location.hash.slice(1));
  addEventListener("hashchange", () => showView(location.hash.slice(1)));
  addEventListener("beforeprint", () => [...byId("finding-list").children].forEach(row => row.unfold()));
}

start();
