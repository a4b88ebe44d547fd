// Each field with its guard, and the bar that sums them up.

const STANDINGS = [
  {label: "violated", ink: "bad", has: field => field.standing === "violated"},
  {label: "proved", ink: "good", has: field => field.standing === "proved"},
  {label: "trusted", ink: "note", has: field => field.standing === "trusted"},
  {label: "likely guard", ink: "doubtful", has: field => field.likely},
  {label: "not proved", ink: "doubtful", has: field => field.standing === "undeclared" && !field.likely && !!field.guard},
  {label: "undeclared", ink: "faint", has: field => ["undeclared", "content"].includes(field.standing) && !field.guard},
];

const findingsBySubject = new Map();
for (const finding of report.findings) {
  if (!findingsBySubject.has(finding.subject))
    findingsBySubject.set(finding.subject, []);
  findingsBySubject.get(finding.subject).push(finding);
}

function nameOfField(field) {
  return `${field.owner}.${field.name}`;
}

function findingsOn(field) {
  return findingsBySubject.get(nameOfField(field)) || [];
}

function standingOf(field) {
  return STANDINGS.find(standing => standing.has(field));
}

function fieldRow(field) {
  const {label, ink} = standingOf(field);
  const findings = findingsOn(field);
  return make("tr",
    make("td", make("code.strong", field.name), make("span.place", field.owner)),
    make("td", field.guard && make("code", field.guard),
      make("p.faint", field.remark || (field.guard ? "declared" : "none"))),
    make("td", make(`span.tag.${ink}`, label)),
    make("td", findings.length > 0 && button("link", findings.length, () => goToFindings(findings, nameOfField(field)))));
}

// Those with findings come first, then those with guards; equals stay in the order of their names.
function interestOf(field) {
  return findingsOn(field).length ? 2 : field.guard ? 1 : 0;
}

const fieldList = new FilteredList({
  name: "field",
  noun: "field",
  items: [...report.fields].sort((left, right) => interestOf(right) - interestOf(left)),
  menus: {
    "field-kind": [["All fields", () => true], ["with findings", field => findingsOn(field).length > 0],
      ...STANDINGS.map(standing => [standing.label, field => standingOf(field) === standing])],
  },
  textOf: field => [nameOfField(field), field.guard, field.remark].join(" "),
  rowOf: fieldRow,
});

// The same fields that the verdict counts: a final one that is listed for its content is not among them.
function showCoverage() {
  const fields = report.fields.filter(field => field.standing !== "content");
  const shares = STANDINGS
    .map(standing => ({...standing, count: fields.filter(field => standingOf(field) === standing).length}))
    .filter(share => share.count || share.label === "proved");
  const bar = make("div.bar");
  for (const {ink, count} of shares.filter(share => share.count))
    bar.appendChild(make(`i.${ink}`)).style.flexGrow = count;
  byId("coverage").append(
    make("h3", counted(fields.length, "field") + ", changeable or guarded"), bar,
    ...shares.map(({label, ink, count}) =>
      make("p", make(`i.swatch.${ink}`), label, make("b", count.toLocaleString("en")))));
  byId("coverage").hidden = !fields.length;
}
