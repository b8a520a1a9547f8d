// Drawings, tables and catalogues from the user, and what was understood of each.
import { $, ask, element, option } from "./dom.js";
import { becomeKind } from "./kinds.js";
import { changed, familyOf, put, remember, replaceProblem, state, valueAt } from "./state.js";

const UNITS = ["m", "cm", "mm", "ft", "in"],
  AXES = ["z", "y", "x", "-z", "-y", "-x"];
const SIZES = ["sections", "catalogue", "areas", "area_catalogue"];
// The keys of a truss that its new joints and members do not make wrong.
const KEPT = ["type", "joints", "cladding_on"];
// The files stay here, so that they can be read again with another unit or axis.
let files = [],
  upAxis = "",
  fault = "",
  keys = {},
  latest = 0;

const inBase64 = file =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.split(",")[1] ?? ""),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(file);
  });
const isProblem = file => /\.(toml|json)$/i.test(file.name);

export function forgetUploads() {
  [files, upAxis, fault, keys] = [[], "", "", {}];
}

export async function addFiles(chosen) {
  const added = await Promise.all(
    [...chosen].map(async file => ({ name: file.name, content: await inBase64(file), options: {} })),
  );
  if (added.some(isProblem)) return openProblem(added);
  files = [...files.filter(file => !added.some(({ name }) => name === file.name)), ...added];
  await readAgain();
}

async function openProblem(added) {
  const read = await ask("page/upload", "POST", { files: added });
  if (read.fault) throw new Error(read.fault);
  forgetUploads();
  delete read.problem.sweep;
  replaceProblem(read.problem, read.text);
}

// Fills a load's rows from a table. The service reads it as it would for a problem file that named it.
export function tableButton(path) {
  const chooser = element("input", { type: "file", hidden: true });
  chooser.onchange = async () => {
    const [file] = chooser.files,
      load = { ...valueAt(path.slice(0, -1)), [path.at(-1)]: file.name };
    const problem = { name: "problem.json", content: await inBase64(new Blob([JSON.stringify({ loads: [load] })])) };
    const read = await ask("page/upload", "POST", {
      files: [problem, { name: file.name, content: await inBase64(file) }],
    }).catch(error => ({ fault: error.message }));
    remember();
    fault = read.fault.replace("problem.json: loads[1].", "");
    if (!fault) {
      put(path.slice(0, -1), read.problem.loads[0]);
      state.problem.readings = [
        ...(state.problem.readings ?? []).filter(reading => reading.file !== file.name),
        ...read.readings,
      ];
    }
    changed(true);
    if (fault) $("uploads").scrollIntoView();
  };
  return element(
    "span",
    {},
    element("button", { className: "link", onclick: () => chooser.click() }, "From a table…"),
    chooser,
  );
}

async function readAgain() {
  const mine = ++latest;
  const read = files.length
    ? await ask("page/upload", "POST", { files, up_axis: upAxis || null }).catch(error => ({ fault: error.message }))
    : { fault: "" };
  if (mine !== latest) return;
  [fault, keys] = [read.fault, read.keys ?? {}];
  if (!fault && files.length) await take(read);
  changed(true);
}

// Whether the reading of the file that an earlier upload gave for this key still holds.
function isKept(key, given) {
  if (SIZES.includes(key)) return !SIZES.some(size => size in given);
  return ["geometry", "nodes", "members", "supports"].includes(key) ? !(given.nodes || key in given) : true;
}

async function take({ structure: given, readings }) {
  remember();
  const isGeometry = Object.keys(given).some(key => !SIZES.includes(key) && key !== "up_axis");
  const sizes = Object.entries(familyOf(state.problem) === "TrussProblem" ? state.problem.structure : {}).filter(
    ([key, value]) => KEPT.includes(key) || (key === "sections" && typeof value === "string") || key === "catalogue",
  );
  if (isGeometry || familyOf(state.problem) !== "TrussProblem") await becomeKind(isGeometry ? "truss" : "lattice");
  const { problem } = state;
  if (given.nodes && given.members) problem.structure = { ...Object.fromEntries(sizes), type: "truss" };
  if (SIZES.some(key => key in given)) for (const key of SIZES) delete problem.structure[key];
  if (!given.nodes) delete given.up_axis;
  Object.assign(problem.structure, given);
  problem.readings = [...(problem.readings ?? []).filter(({ key }) => isKept(key, given)), ...readings];
  state.trial = {};
}

function setting(label, control, apply) {
  control.onchange = () => {
    apply(control.value);
    readAgain();
  };
  return element("label", {}, `${label} `, control);
}

function choiceOf(values, value, id) {
  return Object.assign(element("select", { id }, option("", "as in the file"), ...values.map(one => option(one))), {
    value,
  });
}

function readingOf(reading) {
  const columns = reading.columns ?? [],
    used = columns.filter(column => column.taken_as),
    passed = columns.filter(column => !column.taken_as);
  const remarks = [
    ...(reading.notes ?? []),
    ...(reading.passed_over ?? []).slice(0, 12).map(what => `Passed over. ${what}`),
  ];
  if (passed.length)
    remarks.unshift(
      `Columns passed over: ${passed
        .slice(0, 20)
        .map(column => column.title)
        .join(", ")}${passed.length > 20 ? ", …" : ""}`,
    );
  const cells = (tag, texts) => element("tr", {}, ...texts.map(text => element(tag, {}, text)));
  const table =
    used.length > 0 &&
    element(
      "table",
      {},
      element("thead", {}, cells("th", ["Column", "Taken as", "Unit"])),
      element(
        "tbody",
        {},
        ...used.map(column =>
          cells("td", [
            column.title,
            column.taken_as.replaceAll("_", " "),
            column.unit ? `${column.unit} (${column.unit_source})` : "",
          ]),
        ),
      ),
    );
  const line = `${reading.sheet ? `${reading.sheet}: ` : ""}${reading.contents ?? ""}${reading.unit ? `, in ${reading.unit} (${reading.unit_source})` : ""}`;
  const details =
    table || remarks.length
      ? element(
          "details",
          {},
          element("summary", {}, line),
          table,
          element("ul", {}, ...remarks.map(text => element("li", {}, text))),
        )
      : element("p", {}, line);
  return element(
    "div",
    {},
    details,
    ...(reading.warnings ?? []).map(text =>
      element("p", { className: "note warn" }, text[0].toUpperCase() + text.slice(1)),
    ),
  );
}

function card(name, readings) {
  const file = files.find(one => one.name === name),
    set = key => value => (value ? (file.options[key] = value) : delete file.options[key]);
  const close = () => {
    files = files.filter(one => one !== file);
    readAgain();
  };
  const textBox = (key, placeholder) =>
    element("input", { type: "text", id: `${key}-${name}`, value: file.options[key] ?? "", placeholder });
  const settings =
    file &&
    element(
      "div",
      { className: "row" },
      setting("Unit", choiceOf(UNITS, file.options.unit ?? "", `unit-${name}`), set("unit")),
      ["geometry", "nodes"].includes(keys[name]) &&
        setting("Up axis", choiceOf(AXES, upAxis, `axis-${name}`), value => (upAxis = value)),
      keys[name] === "catalogue" && setting("Shape", textBox("shapes", "all"), set("shapes")),
      keys[name] !== "geometry" && /\.xls/i.test(name) && setting("Sheet", textBox("sheet", "any"), set("sheet")),
    );
  const closer =
    file &&
    element(
      "button",
      {
        className: "link",
        ariaLabel: `Close ${name}`,
        title: "What was read from it stays in the problem.",
        onclick: close,
      },
      "Close",
    );
  return element(
    "div",
    { className: "upload" },
    element("div", { className: "row" }, element("b", {}, name), closer),
    ...readings.map(readingOf),
    settings,
  );
}

export function showUploads() {
  const readings = !fault && Array.isArray(state.problem.readings) ? state.problem.readings : [],
    focused = document.activeElement.id;
  const names = new Set([...files.map(file => file.name), ...readings.map(reading => reading.file)]);
  $("uploads").replaceChildren(
    ...[...names].map(name =>
      card(
        name,
        readings.filter(reading => reading.file === name),
      ),
    ),
    ...(fault ? [element("p", { className: "note bad", role: "alert" }, `Not read. ${fault}`)] : []),
  );
  if (focused) $(focused)?.focus({ preventScroll: true });
}
