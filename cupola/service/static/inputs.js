// The controls for one value: text, a number, a choice, or several values typed as text.
import { element, option } from "./dom.js";
import { edit, isTable, schema, valueAt } from "./state.js";

const OTHER = "\u2026";
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

// What is no plain number is sent as it is typed, and the service reads it or says what is wrong with it.
export const typedValue = text =>
  NUMBER.test(text.trim()) && Number.isFinite(+text) ? +text : text.trim() || undefined;

const wordOf = choice => (choice === true ? "yes" : choice === false ? "no" : String(choice));
const joined = value =>
  Array.isArray(value) ? value.map(joined).join(", ") : isTable(value) ? JSON.stringify(value) : String(value ?? "");
const items = text =>
  text
    .split(text.includes(";") ? ";" : /[,\t]/)
    .map(typedValue)
    .filter(item => item !== undefined);
const bareUnit = field =>
  field.dimension && element("span", { className: "word" }, schema.dimensions[field.dimension].bare);

function textBox(field, path, shown, parse, properties = {}) {
  const input = element(properties.rows ? "textarea" : "input", {
    value: shown,
    placeholder: joined(field.default),
    ...properties,
  });
  if (!properties.rows) input.type = "text";
  input.oninput = () => edit(path, input.value.trim() ? parse(input.value) : undefined);
  return input;
}

function choice(field, path, onChoose) {
  const value = valueAt(path),
    words = field.choices.map(wordOf),
    given = value ?? field.default;
  const chosen = words.find(word => word.toLowerCase() === wordOf(given).toLowerCase());
  const isOther = given !== undefined && chosen === undefined;
  const select = element(
    "select",
    {},
    field.default === undefined && option("", field.required ? "choose…" : "default"),
    ...words.map(word => option(word)),
    (field.takes_other || isOther) && option(OTHER, "other…"),
  );
  const other = textBox({}, path, isOther ? joined(given) : "", text =>
    text.includes(", ") ? items(text) : typedValue(text),
  );
  Object.assign(other, { hidden: !isOther, ariaLabel: `Other value of ${field.label.toLowerCase()}` });
  select.value = isOther ? OTHER : (chosen ?? "");
  select.onchange = () => {
    other.hidden = select.value !== OTHER;
    if (other.hidden) return onChoose(field.choices[words.indexOf(select.value)]);
    other.oninput();
    other.focus();
  };
  return [select, other];
}

function rows(field, path) {
  const value = valueAt(path),
    lines = Array.isArray(value) ? value.map(joined) : [joined(value)];
  // One word by itself, such as "base", stands for the rows.
  const parse = text =>
    /^[a-z]+$/i.test(text.trim())
      ? text.trim()
      : text
          .split("\n")
          .map(items)
          .filter(row => row.length);
  const properties = {
    rows: Math.min(5, lines.length + 1),
    wrap: "off",
    spellcheck: false,
    placeholder: "a row on each line",
  };
  return [textBox({}, path, lines.join("\n"), parse, properties), bareUnit(field)];
}

function values(field, path) {
  const parse = text => {
    if (text.trim().startsWith("{")) return attempt(() => JSON.parse(text)) ?? text;
    return field.takes_one && items(text).length === 1 ? items(text)[0] : items(text);
  };
  return [textBox(field, path, joined(valueAt(path)), parse), bareUnit(field)];
}

function pairs(field, path) {
  const shown = Object.entries(valueAt(path) ?? {})
    .map(([key, value]) => `${key} = ${value}`)
    .join(", ");
  const parse = text =>
    Object.fromEntries(
      text
        .split(/[,;]/)
        .filter(pair => pair.trim())
        .map(pair => {
          const [key, value = ""] = pair.split("=");
          return [key.trim(), typedValue(value) ?? ""];
        }),
    );
  return [textBox({ default: "name = value, …" }, path, shown, parse)];
}

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

// Each takes the field, its path, and what to do with a choice; and returns the controls, the chief one first.
export const INPUTS = {
  text: (field, path) => [textBox(field, path, joined(valueAt(path)), text => text)],
  number: (field, path) => [textBox(field, path, joined(valueAt(path)), typedValue, { inputMode: "decimal" })],
  boolean: (field, path, onChoose) => [
    element("input", {
      type: "checkbox",
      checked: valueAt(path) ?? field.default,
      onchange: event => onChoose(event.target.checked),
    }),
  ],
  choice,
  rows,
  values,
  pairs,
};
