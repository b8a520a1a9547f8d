// Changing the kind of structure. The loads, the prices, the span and the family of codes stay.
import { $, ask, element } from "./dom.js";
import { changed, familyOf, kindOf, remember, schema, state, withProperKeys } from "./state.js";

const STARTERS = { "spherical-shell": "sphere", "conical-shell": "cone", lattice: "lattice", truss: "truss" };
const CODE_FOR = { EC2: "EC3", EC3: "EC2", "ACI-318": "AISC-360", "AISC-360": "ACI-318", "AISC-ASD-89": "ACI-318" };
const OF_ONE_FAMILY = ["material", "design", "search"];
const SHARED_SIZES = ["span", "rise"];

const fieldOf = (family, key) => schema.fields[family]?.fields.find(field => field.key === key);
const codeOf = problem =>
  String(
    problem.design?.code ?? fieldOf(familyOf(problem), "design")?.fields.find(field => field.key === "code").default,
  ).toUpperCase();
export const loadingStandard = () => (codeOf(state.problem).startsWith("EC") ? "EN-1991" : "ASCE-7-22");

// A shell and a truss have different defaults for a load's standard, so the one in use is written down.
function keepStandards(problem) {
  const [variants] = fieldOf(familyOf(problem), "loads")?.fields ?? [];
  for (const load of Array.isArray(problem.loads) ? problem.loads : []) {
    if (!["wind", "snow"].includes(load.type) || !variants) continue;
    load.standard ??= familyOf(problem) === "ShellProblem" ? loadingStandard() : "ASCE-7-98";
  }
}

// What belongs to the old kind is set aside, and is there again when the user comes back to it.
export async function becomeKind(kind) {
  const starter = withProperKeys(await ask(`v1/examples/${STARTERS[kind]}`));
  const { problem, aside } = state,
    [oldKind, oldFamily, family] = [kindOf(problem), familyOf(problem), schema.families[kind]];
  const old = problem.structure ?? {};
  if (kind === oldKind) return;
  aside[`as ${oldKind}`] = structuredClone(old);
  if (family !== oldFamily) {
    const code = CODE_FOR[codeOf(problem)];
    keepStandards(problem);
    aside[oldFamily] = Object.fromEntries(OF_ONE_FAMILY.map(key => [key, problem[key]]));
    const american = code?.startsWith("A") && family === "TrussProblem";
    const fresh = {
      material: american ? {} : starter.material,
      design: code ? { code } : { code: starter.design.code },
    };
    for (const key of OF_ONE_FAMILY) {
      problem[key] = (aside[family] ?? fresh)[key];
      if (problem[key] === undefined) delete problem[key];
    }
    if (problem.prices?.currency === starter.prices?.currency)
      problem.prices = { ...starter.prices, ...problem.prices };
  }
  const areShells = family === "ShellProblem" && family === oldFamily;
  problem.structure = { ...(areShells ? old : (aside[`as ${kind}`] ?? starter.structure)), type: kind };
  for (const key of kind === "truss" ? [] : SHARED_SIZES) if (old[key] !== undefined) problem.structure[key] = old[key];
  if (kind !== "truss" && problem.structure.radius && (kind === "conical-shell" || problem.structure.rise))
    delete problem.structure.radius;
  if (problem.name === (await ask(`v1/examples/${STARTERS[oldKind] ?? STARTERS[kind]}`)).name)
    problem.name = starter.name;
  state.trial = {};
}

export function showKind() {
  for (const button of $("kinds").children) button.ariaPressed = button.value === kindOf(state.problem);
}

export function addKindButtons(guarded) {
  const onclick = guarded(async ({ target }) => {
    remember();
    await becomeKind(target.value);
    changed(true);
  });
  const titles = Object.entries(STARTERS).map(([value, name]) => [value, name[0].toUpperCase() + name.slice(1)]);
  $("kinds").append(...titles.map(([value, title]) => element("button", { value, onclick }, title)));
}
