// A design's verdict, figures, checks and schedules.
import { chart } from "./charts.js";
import { $, element, list, say } from "./dom.js";
import { showScene } from "./picture.js";

const FIRST_CHECKS = 5,
  RULES = "Detailing rules";
const unfolded = new Set();

export const toneOf = verdict =>
  ({ confirmed: "good", "not-confirmed": "bad", infeasible: "bad", failed: "bad" })[verdict] ?? "";

function checkRow({ title, utilisation, text, passes, place }) {
  const fill = element("div");
  fill.style.width = `${100 * Math.min(1, Math.max(0, utilisation))}%`;
  return element(
    "tr",
    { className: passes ? "" : "bad", title: place },
    element("th", { scope: "row" }, title),
    element("td", {}, element("div", { className: "bar" }, fill)),
    element("td", { className: "number" }, passes ? text : `${text} fails`),
  );
}

// The highest few, and every one that fails.
function checkGroup([title, checks]) {
  const shown = checks.filter((check, index) => unfolded.has(title) || index < FIRST_CHECKS || !check.passes);
  const group = element(
    "div",
    { className: title === RULES ? "rules" : "" },
    element("table", {}, element("caption", {}, title), element("tbody", {}, ...shown.map(checkRow))),
  );
  const onclick = () => group.replaceWith(unfolded.add(title) && checkGroup([title, checks]));
  if (shown.length < checks.length)
    group.append(element("button", { className: "link", onclick }, `All ${checks.length}`));
  return group;
}

function schedule({ title, header, rows }) {
  const isNumeric = header.map((_, column) => column > 0 && rows.every(row => /^[-\d.,]*$/.test(row[column])));
  const line = tag => cells =>
    element(
      "tr",
      {},
      ...cells.map((text, column) => element(tag, { className: isNumeric[column] ? "number" : "" }, text)),
    );
  return element(
    "div",
    { tabIndex: 0 },
    element(
      "table",
      {},
      element("caption", {}, title),
      element("thead", {}, line("th")(header)),
      element("tbody", {}, ...rows.map(line("td"))),
    ),
  );
}

export function showView(view, isTrial) {
  const checks = Object.entries(view.checks),
    failing = checks.flatMap(([, rows]) => rows).filter(check => !check.passes).length;
  $("verdict").textContent = !isTrial
    ? view.verdict
    : failing
      ? `Trial: ${failing} ${failing > 1 ? "checks fail" : "check fails"}`
      : "Trial: not yet confirmed";
  $("verdict").className = failing ? "bad" : isTrial ? "" : toneOf(view.verdict);
  const [highest] = checks
    .flatMap(([title, rows]) => (title === RULES ? [] : rows))
    .sort((one, other) => other.utilisation - one.utilisation);
  $("facts").replaceChildren(
    ...[...view.facts, ...(highest ? [["Utilisation", highest.text]] : [])].map(([name, value]) =>
      element(
        "div",
        { className: /^(Cost|Utilisation)/.test(name) ? "lead" : "" },
        element("dt", {}, name),
        element("dd", {}, value),
      ),
    ),
  );
  $("checks").replaceChildren(...checks.map(checkGroup));
  $("charts").replaceChildren(...view.scene.charts.map(chart));
  $("schedules").replaceChildren(...(isTrial ? [] : view.schedules.map(schedule)));
  list($("reasons"), view.reasons);
  list($("warnings"), view.warnings);
  showScene(view.scene);
}

// What was drawn before is dimmed, since it is of other inputs.
export function showFault(message) {
  say($("fault"), message);
  for (const id of ["outputs", "results"]) $(id).classList.toggle("stale", Boolean(message));
  if (message) $("verdict").textContent = $("verdict").className = "";
}
