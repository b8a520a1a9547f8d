// The controls for a quantity: its number, its unit, a slider for a size, and a range for the search.
import { element, numberText, option, roundStep } from "./dom.js";
import { changed, edit, isTable, pathText, schema, state, usesUSUnits, valueAt } from "./state.js";

const LARGE = /^(span|rise|radius|height|length|elevation|.*_radius|.*_height)$/;
const USUAL = {
  SI: { area: "mm2" },
  US: {
    pressure: "psf",
    stress: "ksi",
    force: "kip",
    "line load": "plf",
    speed: "mph",
    area: "in2",
    "unit weight": "pcf",
    density: "pcf",
  },
};
// How far a slider goes, as shares of the span.
const REACH = {
  rise: [0.05, 0.5],
  radius: [0.5, 2.5],
  thickness: [1 / 500, 1 / 40],
  width: [1 / 150, 1 / 15],
  depth: [1 / 150, 1 / 15],
  height: [0.05, 0.6],
};
const SPANS = [4, 80];

const unitsOf = field => schema.dimensions[field.dimension].units;
const tidy = value => +value.toPrecision(6);

// The number as it was typed, and its unit if that is one of the list.
function split(field, value) {
  if (typeof value === "number") return [String(value), schema.dimensions[field.dimension].bare];
  const [, number, unit] = /^\s*([-+.,\de]*\d\.?)\s*(.*?)\s*$/i.exec(value ?? "") ?? [];
  if (unit === "") return [number, schema.dimensions[field.dimension].bare];
  return unit in unitsOf(field) ? [number, unit] : [String(value ?? ""), null];
}

function inSI(field, value) {
  const [number, unit] = split(field, value);
  return parseFloat(number.replace(",", ".")) * unitsOf(field)[unit];
}

function usualUnit(field, path) {
  if (field.dimension !== "length")
    return USUAL[usesUSUnits() ? "US" : "SI"][field.dimension] ?? schema.dimensions[field.dimension].bare;
  const isLarge = LARGE.test(field.key) || path[0] === "loads";
  return (usesUSUnits() ? ["in", "ft"] : ["mm", "m"])[+isLarge];
}

function reach(field, value) {
  const span = inSI(field, state.problem.structure.span) || 20;
  const [low, high] = field.key === "span" ? SPANS : (REACH[field.key] ?? [0.01, 0.25]).map(share => share * span);
  return [Math.min(low, value || low), Math.max(high, value || high)];
}

// Returns what stands beside the label, and the lines of controls.
export function quantityInputs(field, path) {
  const isRange = isTable(valueAt(path)),
    ends = isRange ? ["min", "max", "step"].map(end => [...path, end]) : [path];
  const unit = element(
    "select",
    { className: "unit", ariaLabel: `Unit of ${field.label.toLowerCase()}` },
    ...Object.keys(unitsOf(field)).map(name => option(name, name.replace(/2$/, "²").replace(/3$/, "³"))),
  );
  unit.value = split(field, valueAt(ends[0]))[1] ?? usualUnit(field, path);
  const size = () => unitsOf(field)[unit.value];
  const shown = value => {
    const [number, own] = split(field, value);
    return own && own !== unit.value ? String(tidy(inSI(field, value) / size())) : number;
  };
  const withUnit = text =>
    /^[-+.,\de]*\d\.?$/i.test(text.trim())
      ? `${text.trim().replace(/\.$/, "")} ${unit.value}`
      : text.trim() || undefined;
  const boxes = ends.map(end =>
    element("input", {
      type: "text",
      inputMode: "decimal",
      value: shown(valueAt(end)),
      placeholder: isRange ? end.at(-1) : field.default === undefined ? "" : shown(field.default),
      oninput: event => edit(end, withUnit(event.target.value)),
    }),
  );
  // Another unit keeps the quantity, and changes its number.
  unit.onchange = () =>
    ends.forEach((end, index) => {
      boxes[index].value = shown(valueAt(end));
      if (!isRange && field.default !== undefined) boxes[index].placeholder = shown(field.default);
      edit(end, withUnit(boxes[index].value));
    });
  const isSize = path[0] === "structure" && field.dimension === "length" && (field.has_range || field.key === "span");
  const search =
    field.has_range && searchBox(field, path, isRange, value => `${tidy(value / size())} ${unit.value}`, size);
  if (!isRange) return { search, lines: [[isSize && sizeSlider(field, path, boxes[0], size), ...boxes, unit]] };
  ["Least", "Greatest", "Step of"].forEach(
    (word, index) => (boxes[index].ariaLabel = `${word} ${field.label.toLowerCase()}`),
  );
  const words = ["to", "by"].map(word => element("span", { className: "word" }, word));
  return { search, lines: [[boxes[0], words[0], boxes[1], words[1], boxes[2], unit], trialSlider(field, path, unit)] };
}

function searchBox(field, path, isRange, written, size) {
  const toggle = () => {
    const value = valueAt(path),
      name = pathText(path),
      earlier = state.aside[name];
    state.aside[name] = value;
    const tried = isRange && (state.trial[name] ?? inSI(field, value.min));
    if (isRange) return edit(path, tried ? written(tried) : undefined, true);
    if (isTable(earlier)) return edit(path, earlier, true);
    const now = inSI(field, value);
    if (field.dimension !== "length")
      return edit(path, now ? { min: written(now / 2), max: written(2 * now) } : {}, true);
    const [low, high] = now ? [0.75 * now, Math.min(2 * now, reach(field, now)[1])] : reach(field);
    const step = roundStep((high - low) / 30 / size()) * size(),
      onStep = end => written(Math.max(1, Math.floor(end / step + 1e-9)) * step);
    edit(path, { min: onStep(low), max: onStep(high), step: written(step) }, true);
  };
  const ariaLabel = `Search over the ${field.label.toLowerCase()}`;
  return element(
    "label",
    { className: "search" },
    element("input", {
      type: "checkbox",
      id: `search-${pathText(path)}`,
      checked: isRange,
      ariaLabel,
      onchange: toggle,
    }),
    "search",
  );
}

// A slider's `follow` sets it by the state, which other controls change too.
function sizeSlider(field, path, box, size) {
  const slider = element("input", { type: "range", ariaLabel: field.label });
  let isMoving = false;
  slider.follow = () => {
    if (isMoving) return;
    const value = inSI(field, valueAt(path)),
      [low, high] = reach(field, value).map(end => end / size());
    const step = roundStep((high - low) / 160);
    Object.assign(slider, { step, min: tidy(Math.ceil(low / step) * step), max: tidy(high), value: value / size() });
  };
  slider.oninput = () => {
    box.value = slider.value;
    isMoving = true;
    box.dispatchEvent(new Event("input"));
    isMoving = false;
  };
  return slider;
}

function trialSlider(field, path, unit) {
  const name = pathText(path),
    output = element("output");
  const slider = element("input", { type: "range", ariaLabel: `${field.label} to try` });
  slider.follow = () => {
    const [min, max, step] = ["min", "max", "step"].map(end => inSI(field, valueAt([...path, end])));
    const value = state.trial[name];
    if (max >= min)
      Object.assign(slider, { min: tidy(min), max: max * (1 + 1e-9), step: tidy(step || (max - min) / 100), value });
    output.value = slider.ariaValueText = value
      ? `trying ${numberText(value / unitsOf(field)[unit.value])} ${unit.value}`
      : "";
  };
  slider.oninput = () => {
    state.trial[name] = +slider.value;
    changed();
  };
  return [slider, output];
}

// The section that every member is given in the trial, where the search is to choose them.
export function sectionSlider(names) {
  const output = element("output"),
    slider = element("input", { type: "range", ariaLabel: "Section to try", min: 0 });
  slider.follow = () => {
    slider.parentElement.hidden = !names().length;
    Object.assign(slider, { max: names().length - 1, value: state.trial.section });
    output.value = slider.ariaValueText = `trying ${names()[state.trial.section] ?? ""}`;
  };
  slider.oninput = () => {
    state.trial.section = +slider.value;
    changed();
  };
  return [slider, output];
}
