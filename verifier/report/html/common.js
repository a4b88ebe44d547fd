// What the views share. Text from the report only ever becomes text nodes.
"use strict";

const report = JSON.parse(document.getElementById("data").textContent);
const ROWS_AT_ONCE = 200;

function byId(id) {
  return document.getElementById(id);
}

// `kind` is a tag name with classes, as in "p.faint". Children that are false or null are left out.
function make(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children.filter(child => child || child === 0));
  return element;
}

function button(kind, label, act) {
  const element = make(`button.${kind}`, label);
  element.addEventListener("click", act);
  return element;
}

function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

function showView(name) {
  const sections = [...document.querySelectorAll("section")];
  const wanted = sections.find(section => section.dataset.view === name) || sections[0];
  for (const section of sections)
    section.classList.toggle("current", section === wanted);
  for (const tab of document.querySelectorAll("nav a"))
    tab.setAttribute("aria-current", tab.hash === `#${wanted.dataset.view}`);
}

function goTo(name) {
  location.hash = name;
  showView(name);
}

function placeOf(place) {
  return place.file + (place.line ? `:${place.line}` : place.pc === undefined ? "" : `, pc ${place.pc}`);
}

function quoteOf(place) {
  return place.quote && make("pre.quote", place.quote);
}

function stepList(steps) {
  return make("ol.steps", ...steps.map((step, index) => make("li",
    make("span.strong", step.name), ` ${step.note}`, make("p.place", placeOf(step)),
    step.quote !== steps[index - 1]?.quote && quoteOf(step))));
}

// A row that opens. Its body is built when it first does.
function disclosure(tag, heading, buildBody) {
  const row = make("details", make("summary", make("div", tag), make("div", ...heading)));
  row.unfold = () => {
    if (row.children.length === 1)
      row.append(make("div.body", ...buildBody()));
    row.open = true;
  };
  row.addEventListener("toggle", () => row.open && row.unfold());
  return row;
}

// Fills a menu with those of `kinds`, pairs of a label and a test, that some item passes. Returns the chosen test.
function offer(menu, items, kinds) {
  const present = kinds.filter(([, test], index) => !index || items.some(test));
  for (const [label, test] of present)
    menu.add(new Option(`${label} (${items.filter(test).length.toLocaleString("en")})`, label));
  return item => present[menu.selectedIndex][1](item);
}

// A list that its controls filter. Long ones are built a part at a time.
class FilteredList {
  // `menus` maps each menu's id to its kinds. `textOf` gives what the search looks through.
  constructor({name, noun, items, menus, textOf, rowOf, onChange = () => {}}) {
    Object.assign(this, {noun, items, rowOf, onChange});
    this.texts = items.map(item => textOf(item).toLowerCase());
    this.search = byId(`${name}-search`);
    this.count = byId(`${name}-count`);
    this.list = byId(`${name}-list`);
    this.menus = Object.keys(menus).map(byId);
    this.tests = this.menus.map(menu => offer(menu, items, menus[menu.id]));
    this.more = button("more", "", () => this.extend(ROWS_AT_ONCE * 5));
    this.list.closest("section").append(this.more);
    for (const control of [this.search, ...this.menus])
      control.addEventListener("input", () => this.refresh());
    addEventListener("beforeprint", () => this.extend(Infinity));
  }

  refresh() {
    const words = this.search.value.toLowerCase().split(/\s+/);
    this.show(this.items.filter((item, index) =>
      this.tests.every(test => test(item)) && words.every(word => this.texts[index].includes(word))));
  }

  // Shows just these, and says in the search box why.
  showOnly(items, query) {
    this.search.value = query;
    for (const menu of this.menus)
      menu.selectedIndex = 0;
    this.show(items);
  }

  show(items) {
    this.shown = items;
    this.count.value = (items.length < this.items.length ? `${items.length.toLocaleString("en")} of ` : "") +
      counted(this.items.length, this.noun);
    this.list.replaceChildren();
    this.extend(ROWS_AT_ONCE);
    this.onChange(items);
  }

  extend(count) {
    const built = this.list.children.length;
    for (const item of this.shown.slice(built, built + count))
      this.list.append(this.rowOf(item));
    const left = this.shown.length - this.list.children.length;
    this.more.textContent = `Show more (${left.toLocaleString("en")} left)`;
    this.more.hidden = !left;
  }
}
