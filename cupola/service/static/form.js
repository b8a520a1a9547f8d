// The form, built from the service's description of a problem's keys, with each fault at its field.
import { $, element, option } from "./dom.js";
import { INPUTS } from "./inputs.js";
import { loadingStandard } from "./kinds.js";
import { quantityInputs, sectionSlider } from "./quantity.js";
import {
  bringBack,
  changed,
  familyOf,
  isTable,
  pathText,
  put,
  remember,
  schema,
  setAside,
  state,
  valueAt,
  variantOf,
} from "./state.js";
import { tableButton } from "./uploads.js";

// What a key starts with when a choice makes it apply.
const FIRST_VALUES = { frequency: 4, rings: 4, sectors: 12 };
const MOST_ITEMS = 60;
const opened = new Map([
  ["structure", true],
  ["material", true],
  ["loads", true],
  ["design", true],
]);
let trialSections = [];

const applies = ({ applies_with: [key, values] = [] }, table, path) =>
  !key ||
  values.some(
    value =>
      value.toLowerCase() ===
      String(valueAt([...path, key]) ?? table.fields.find(one => one.key === key).default).toLowerCase(),
  );

function reshape(action) {
  remember();
  action();
  changed(true);
}

// Keys that stop applying are set aside, and those that start to apply come back.
function choose(table, path, key, value) {
  reshape(() => {
    const before = table.fields.filter(field => applies(field, table, path));
    put([...path, key], value);
    for (const field of table.fields.filter(one => one.applies_with?.[0] === key)) {
      if (!applies(field, table, path)) setAside([...path, field.key]);
      else if (!before.includes(field))
        bringBack([...path, field.key], field.kind === "table" ? {} : FIRST_VALUES[field.key]);
    }
  });
}

function folded(name, className, title, ...children) {
  const details = element(
    "details",
    { className, open: opened.get(name) ?? false },
    element("summary", {}, title),
    ...children,
  );
  details.ontoggle = () => opened.set(name, details.open);
  return details;
}

function at(path, node) {
  node.dataset.path = pathText(path);
  return node;
}

function row(field, path, lines, beside = null) {
  const id = `field-${pathText(path)}`,
    controls = lines[0].filter(Boolean);
  const chief = controls.find(control => control.type !== "range");
  const help = field.help && element("p", { className: "help", id: `help-${id}` }, field.help);
  chief.id = id;
  if (help) chief.setAttribute("aria-describedby", help.id);
  const label = element(
    "div",
    { className: "label" },
    element("label", { htmlFor: id, title: field.help ?? "" }, field.label),
    beside,
  );
  const entries = lines.map((line, index) =>
    element("div", { className: index ? "entry second" : "entry" }, ...line.filter(Boolean)),
  );
  return at(
    path,
    element(
      "div",
      { className: beside || controls[0].type === "range" ? "field sized" : "field" },
      label,
      ...entries,
      help || null,
    ),
  );
}

function leaf(field, table, path) {
  const own = [...path, field.key];
  if (field.kind === "quantity") {
    const { search, lines } = quantityInputs(field, own);
    return row(field, own, lines, search || null);
  }
  const lines = [INPUTS[field.kind](field, own, value => choose(table, path, field.key, value))];
  if (field.takes_file) lines.push([tableButton(own)]);
  return row(
    field,
    own,
    pathText(own) === "structure.sections" ? [...lines, sectionSlider(() => trialSections)] : lines,
  );
}

function innerTable(field, path) {
  const isOn = !field.is_optional || valueAt(path) !== undefined;
  const onchange = () => reshape(() => (isOn ? setAside(path) : bringBack(path, {})));
  const box =
    field.is_optional && element("input", { type: "checkbox", id: `field-${pathText(path)}`, checked: isOn, onchange });
  const legend = element("legend", { title: field.help ?? "" }, element("label", {}, box, box && " ", field.label));
  return at(
    path,
    element("fieldset", { className: isOn ? "" : "off" }, legend, ...(isOn ? fieldsOf(field, path) : [])),
  );
}

function fieldsOf(table, path) {
  const isGiven = field => valueAt([...path, field.key]) !== undefined;
  const shown = (table.fields ?? []).filter(field => applies(field, table, path) || isGiven(field));
  const made = field => {
    if (field.kind === "list")
      return at(
        [...path, field.key],
        element("fieldset", {}, element("legend", {}, field.label), ...items(field, [...path, field.key])),
      );
    return field.kind === "table" ? innerTable(field, [...path, field.key]) : leaf(field, table, path);
  };
  // A field stays under "More" while that is open, so that it does not move away from the hand that fills it in.
  const name = `${pathText(path)} more`,
    isMore = field => !field.is_first && (opened.get(name) || !isGiven(field));
  const more = shown.filter(isMore).map(made),
    first = shown.filter(field => !isMore(field)).map(made);
  return first.length && more.length ? [...first, folded(name, "more", "More", ...more)] : [...first, ...more];
}

// The keys of the old type that the new one lacks are set aside.
function retype(variants, path, type) {
  reshape(() => {
    const keys = variantOf(variants, { type }).fields.map(field => field.key);
    for (const key of Object.keys(valueAt(path))) if (!keys.includes(key)) setAside([...path, key]);
    for (const key of keys) bringBack([...path, key]);
    put([...path, "type"], type);
  });
}

function item(field, path, index) {
  const own = [...path, index],
    [shape] = field.fields,
    value = valueAt(own);
  const title = `${field.label.replace(/s$/, "")} ${index + 1}`;
  const remove = () => reshape(() => valueAt(path).splice(index, 1) && (valueAt(path).length || put(path, undefined)));
  const legend = element(
    "legend",
    {},
    title,
    element("button", { className: "link", ariaLabel: `Remove ${title.toLowerCase()}`, onclick: remove }, "Remove"),
  );
  const table = shape.kind === "variants" ? variantOf(shape, value) : shape,
    parts = [];
  if (shape.kind === "variants") {
    const types = {
      label: "Type",
      help: table?.help,
      required: true,
      default: value?.type,
      choices: shape.fields.map(one => one.key),
    };
    parts.push(
      row(types, [...own, "type"], [INPUTS.choice(types, [...own, "type"], type => retype(shape, own, type))]),
    );
  }
  return at(
    own,
    element(
      "fieldset",
      { className: "item", ariaLabel: title },
      legend,
      ...parts,
      ...(table && isTable(value) ? fieldsOf(table, own) : []),
    ),
  );
}

function items(field, path) {
  const given = Array.isArray(valueAt(path)) ? valueAt(path) : [],
    [shape] = field.fields;
  const add = entry => reshape(() => put(path, [...given, entry]));
  const id = `add-${pathText(path)}`,
    words = `Add to the ${field.label.toLowerCase()}`;
  if (given.length > MOST_ITEMS)
    return [element("p", { className: "hint" }, `${given.length} entries. The text has them all.`)];
  const adder =
    shape.kind === "variants"
      ? element(
          "select",
          { id, className: "adding", ariaLabel: words, onchange: event => add(newEntry(shape, event.target.value)) },
          option("", `${words}…`),
          ...shape.fields.map(one => option(one.key)),
        )
      : element("button", { id, className: "adding", onclick: () => add({}) }, words);
  return [...given.map((_, index) => item(field, path, index)), adder];
}

function newEntry(variants, type) {
  const has = key => variantOf(variants, { type }).fields.find(field => field.key === key);
  const name =
    { "self-weight": "dead", surface: "dead", projected: "live", joint: "imposed" }[type] ?? type.split("-")[0];
  const standard = has("standard")?.choices.includes(loadingStandard()) && { standard: loadingStandard() };
  return { type, ...(has("case") && { case: name }), ...standard };
}

function part(field, root) {
  const path = [field.key];
  if (!["table", "variants", "list"].includes(field.kind)) return leaf(field, root, []);
  const table = field.kind === "variants" ? variantOf(field, valueAt(path)) : field;
  return at(
    path,
    folded(field.key, "part", field.label, ...(field.kind === "list" ? items(field, path) : fieldsOf(table, path))),
  );
}

export function buildForm() {
  const root = schema.fields[familyOf(state.problem)],
    focused = document.activeElement.id;
  const unknown = element(
    "p",
    { className: "hint" },
    "Choose a kind of structure above, or mend structure.type in the text.",
  );
  $("form").replaceChildren(...(root ? root.fields.map(field => part(field, root)) : [unknown]));
  if (focused) $(focused)?.focus({ preventScroll: true });
  followState();
}

export function followState(sections = trialSections) {
  trialSections = sections;
  for (const slider of $("form").querySelectorAll("[type=range]")) slider.follow();
}

// Each line of the message starts with the path of a key. It goes to that key's field, or to the nearest above it.
export function showFaults(message) {
  for (const old of $("form").querySelectorAll(".error")) old.remove();
  for (const input of $("form").querySelectorAll("[aria-invalid]")) input.ariaInvalid = null;
  const places = [...$("form").querySelectorAll("[data-path]")].sort(
    (one, other) => other.dataset.path.length - one.dataset.path.length,
  );
  for (const line of message ? message.split("\n") : []) {
    const place = places.find(
      ({ dataset: { path } }) => line.startsWith(path) && /^[ .[:]/.test(line.slice(path.length)),
    );
    if (!place) continue;
    const isField = place.classList.contains("field"),
      rest = line.slice(place.dataset.path.length);
    const error = element(
      "p",
      { className: "error", role: "alert" },
      isField ? place.querySelector("label").textContent + rest.replace(/^\./, ": ") : line,
    );
    if (isField) place.querySelector("[id^=field-]").ariaInvalid = "true";
    isField ? place.append(error) : place.firstElementChild.after(error);
    for (let parent = place; parent; parent = parent.parentElement.closest("details"))
      if (parent.tagName === "DETAILS") parent.open = true;
  }
}

export function goToFault() {
  const error = $("form").querySelector(".error");
  error?.scrollIntoView({ block: "center" });
  error?.parentElement.querySelector("[aria-invalid]")?.focus({ preventScroll: true });
}
