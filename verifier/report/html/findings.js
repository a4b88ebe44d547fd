// The findings, in the report's order.

const CONFIDENCES = {
  certain: {label: "Certain", ink: "bad", meaning: "Certain: it breaks a rule that the verifier checks."},
  high: {label: "Likely", ink: "doubtful", meaning: "Likely: it is inferred, and may be a false alarm."},
  low: {label: "Doubtful", ink: "faint", meaning: "Doubtful: it has low confidence, and is often a false alarm."},
};

function threadColumns(steps) {
  const threads = [...new Set(steps.map(step => step.thread).filter(Boolean))];
  return threads.length > 0 && make("div.threads", ...threads.map(thread =>
    make("div", make("h3", `Thread ${thread}`), stepList(steps.filter(step => step.thread === thread)))));
}

function findingBody(finding) {
  const notes = finding.steps.filter(step => !step.thread);
  return [
    quoteOf(finding),
    finding.held.length > 0 && make("p", "Holding ", make("code", finding.held.join(", "))),
    notes.length > 0 && stepList(notes),
    threadColumns(finding.steps),
    finding.advice && make("p", make("span.good.strong", "Fix: "), finding.advice),
    make("p.faint", `${report.rules[finding.rule]} ${CONFIDENCES[finding.confidence].meaning}`),
    make("p.place", `${finding.subject}, fingerprint ${finding.fingerprint}`),
  ];
}

function findingRow(finding) {
  const tag = make(`span.tag.${CONFIDENCES[finding.confidence].ink}`, finding.rule);
  const where = placeOf(finding) + (finding.name ? ` in ${finding.name}` : "") +
    (finding.confidence === "low" ? " (low confidence)" : "");
  return disclosure(tag, [finding.message, make("p.place", where)], () => findingBody(finding));
}

const findingList = new FilteredList({
  name: "finding",
  noun: "finding",
  items: report.findings,
  menus: {
    "finding-rule": [["All rules", () => true],
      ...Object.keys(report.rules).sort().map(rule => [rule, finding => finding.rule === rule])],
    "finding-confidence": [["Any confidence", () => true],
      ...Object.entries(CONFIDENCES).map(([key, {label}]) => [label, finding => finding.confidence === key])],
  },
  textOf: finding =>
    [finding.rule, finding.subject, finding.message, finding.name, placeOf(finding), finding.fingerprint].join(" "),
  rowOf: findingRow,
  onChange: shown => shown.length <= 3 && [...byId("finding-list").children].forEach(row => row.unfold()),
});

function goToFindings(findings, query) {
  findingList.showOnly(findings, query);
  goTo("findings");
}
