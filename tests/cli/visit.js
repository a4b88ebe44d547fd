// Uses the HTML report as a reader would, and leaves what it saw in the page for formats_test.py.
{
  const all = selector => [...document.querySelectorAll(selector)];
  const texts = selector => all(selector).map(element => element.textContent);
  const click = element => element.dispatchEvent(new MouseEvent("click", {bubbles: true}));
  const findingsInView = () => [all("section.current")[0].dataset.view, ...texts("#finding-list .tag")];
  const enter = (id, value) => {
    document.getElementById(id).value = value;
    document.getElementById(id).dispatchEvent(new Event("input"));
  };
  const seen = {};

  seen.rowsAtFirst = all("#finding-list details").length;
  click(all("[data-view=findings] .more")[0]);
  seen.rowsAfterMore = all("#finding-list details").length;
  enter("finding-rule", "deadlock");
  enter("finding-confidence", "Likely");
  seen.likelyDeadlocks = all("#finding-list details").length;

  enter("field-search", "BANK visits");
  seen.fieldRow = texts("#field-list td");
  click(all("#field-list button")[0]);
  seen.afterFieldLink = findingsInView();

  enter("order-search", "bank.Bank");
  seen.arrows = all("svg .edge").map(arrow => arrow.getAttribute("class").replace(" chosen", "")).sort();
  click(all("svg .edge").find(arrow => arrow.textContent === "Bank.in \u2192 Bank.out"));
  seen.witness = texts("#order-witness")[0];
  click(all("#order-witness button")[0]);
  seen.afterEdgeLink = findingsInView();

  enter("order-search", "");
  const boxes = all("svg rect").map(box => ["x", "y", "width", "height"].map(name => Number(box.getAttribute(name))));
  seen.overlappingBoxes = boxes.filter(([x, y, width, height], index) => boxes.slice(0, index).some(
    ([left, top, wide, tall]) => !(x >= left + wide || left >= x + width || y >= top + tall || top >= y + height))).length;

  for (const view of ["finding", "field", "order"])
    enter(`${view}-search`, "injected");
  seen.hostileFinding = texts("#finding-list")[0];
  seen.injected = all("#injected, img").length;

  Object.assign(document.body.appendChild(document.createElement("pre")), {id: "seen", textContent: JSON.stringify(seen)});
}
