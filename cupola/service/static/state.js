// The one state: the problem as it is typed. The form and the text are views of it, and it is what runs.
import { ask } from "./dom.js";

const STORED = "cupola-problem",
  MOST_UNDOS = 50;

export const schema = await ask("page/form");
export const state = {
  problem: {},
  // The latest text, which holds the user's comments. `textFault` says why it cannot be read, if it cannot.
  text: "",
  textFault: "",
  // Values that do not apply for now, by their path. They come back when they apply again.
  aside: {},
  // The sizes that are tried where the problem has a range. They are drawn, and are no part of the problem.
  trial: {},
};
const undos = [],
  listeners = [];
let lastEdited = "";

export const isTable = value => value !== null && typeof value === "object" && !Array.isArray(value);
export const pathText = path =>
  path
    .map(part => (typeof part === "number" ? `[${part + 1}]` : `.${part}`))
    .join("")
    .slice(1);
export const valueAt = path => path.reduce((node, part) => node?.[part], state.problem);
export const kindOf = problem => String(problem.structure?.type).toLowerCase();
export const familyOf = problem => schema.families[kindOf(problem)];
export const usesUSUnits = () => String(state.problem.report?.units).toUpperCase() === "US";
export const canUndo = () => undos.length > 0;

// A listener is told whether the form's fields may have changed, and not only a value in one of them.
export const onChange = listener => listeners.push(listener);

export function changed(isReshaped = false) {
  for (const listener of listeners) listener(isReshaped);
  try {
    sessionStorage.setItem(STORED, snapshot());
    localStorage.setItem(STORED, snapshot());
  } catch {
    // Storage may be full or switched off. The page then works until it is closed.
  }
}

const snapshot = () => JSON.stringify(state);

// Successive edits of one thing are undone together.
export function remember(what = "") {
  if (!what || what !== lastEdited) undos.push(snapshot());
  if (undos.length > MOST_UNDOS) undos.shift();
  lastEdited = what;
}

export function undo() {
  Object.assign(state, JSON.parse(undos.pop()));
  lastEdited = "";
  changed(true);
}

// This tab's own problem, or else the latest of any tab.
export function restore() {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORED) ?? localStorage.getItem(STORED));
    return isTable(stored?.problem) && Boolean(Object.assign(state, stored));
  } catch {
    return false;
  }
}

// Without a value, the key is removed.
export function put(path, value) {
  const key = path.at(-1);
  if (value === undefined) return void delete valueAt(path.slice(0, -1))?.[key];
  path
    .slice(0, -1)
    .reduce((node, part) => (typeof node[part] === "object" ? node[part] : (node[part] = {})), state.problem)[key] =
    value;
}

export function edit(path, value, isReshaped = false) {
  remember(pathText(path));
  put(path, value);
  changed(isReshaped);
}

export function setAside(path) {
  if (valueAt(path) !== undefined) state.aside[pathText(path)] = valueAt(path);
  put(path, undefined);
}

export function bringBack(path, otherwise = undefined) {
  put(path, valueAt(path) ?? state.aside[pathText(path)] ?? otherwise);
  delete state.aside[pathText(path)];
}

// A file may spell its keys in any letter case. The form knows them in one.
export function withProperKeys(
  value,
  field = schema.fields[familyOf({ structure: lowered(lowered(value).structure) })],
) {
  if (field?.kind === "list")
    return (Array.isArray(value) ? value : [value]).map(item => withProperKeys(item, field.fields[0]));
  if (!isTable(value) || !field) return value;
  if (field.kind === "variants") return withProperKeys(value, variantOf(field, lowered(value)) ?? null);
  if (field.kind !== "table") return field.has_range ? lowered(value) : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      const own = field.fields?.find(one => one.key.toLowerCase() === key.toLowerCase());
      return own ? [own.key, withProperKeys(item, own)] : [key.toLowerCase() === "type" ? "type" : key, item];
    }),
  );
}

const lowered = table =>
  Object.fromEntries(Object.entries(isTable(table) ? table : {}).map(([key, value]) => [key.toLowerCase(), value]));
export const variantOf = (field, table) => field.fields.find(one => one.key === String(table?.type).toLowerCase());

export function replaceProblem(problem, text = "") {
  if (Object.keys(state.problem).length) remember();
  Object.assign(state, { problem: withProperKeys(problem), text, textFault: "", aside: {}, trial: {} });
  changed(true);
}
