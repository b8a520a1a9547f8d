// The page's buttons, and how its parts follow the state.
import { $, ask, element, option } from "./dom.js";
import { buildForm, followState, goToFault } from "./form.js";
import { follow, listJobs, reportLink, showReport } from "./jobs.js";
import { addKindButtons, showKind } from "./kinds.js";
import { forgetJob, leaveResult, recordJob, refresh } from "./outcome.js";
import { canUndo, changed, onChange, replaceProblem, restore, state, undo, withProperKeys } from "./state.js";
import { currentText, showText, textIsRead } from "./text.js";
import { addFiles, forgetUploads, showUploads } from "./uploads.js";

const EXPORTS = ["pdf", "xlsx", "dxf", "calculix"];
let underWay = Promise.resolve();

function complain(error) {
  $("status").replaceChildren(element("span", { className: "error", role: "alert" }, error.message));
}

// Actions that change the problem take turns, so that each sees all that the user did before it.
const inTurn =
  action =>
  (...given) =>
    (underWay = underWay
      .then(async () => {
        $("inputs").ariaBusy = "true";
        await textIsRead();
        await action(...given);
      })
      .catch(complain)
      .finally(() => ($("inputs").ariaBusy = "false")));

onChange(isReshaped => {
  $("name").textContent = state.problem.name ?? "Dome";
  $("undo").disabled = !canUndo();
  $("run").disabled = false;
  if (isReshaped) {
    showKind();
    buildForm();
    showUploads();
    showText().catch(complain);
  }
  followState();
  refresh();
});

function open(problem) {
  forgetUploads();
  delete problem.sweep;
  replaceProblem(problem);
}

// If the problem was edited while the job ran, the edits stay, and the result is only offered.
async function showWhenDone(id, problem) {
  const job = await follow(id);
  if (!job) return;
  if (!job.verdict) {
    showReport(job);
    return $("report").scrollIntoView();
  }
  recordJob(problem, job);
  await refresh();
  if (problem === JSON.stringify(state.problem)) return;
  const back = element("button", { className: "link", onclick: () => openJob(id) }, "Go back to them");
  $("status").replaceChildren(`Done for the earlier inputs: ${job.verdict}. `, back, " · ", reportLink(job));
}

const openJob = inTurn(async id => {
  const problem = await ask(`page/jobs/${id}/problem`),
    text = problem && JSON.stringify(withProperKeys(problem));
  if (problem && text !== JSON.stringify(state.problem)) open(problem);
  scrollTo(0, 0);
  showWhenDone(id, text).catch(complain);
});

$("run").onclick = inTurn(async () => {
  if (state.textFault) throw new Error(`Not started. ${state.textFault}`);
  const { sweep, ...problem } = state.problem,
    asShown = JSON.stringify(state.problem);
  const job = await ask("v1/jobs", "POST", { command: "run", problem, exports: EXPORTS }).catch(async error => {
    await refresh();
    goToFault();
    throw new Error(`Not started. ${error.message}`);
  });
  listJobs();
  showWhenDone(job.id, asShown).catch(complain);
});
$("save").onclick = inTurn(async () => {
  const href = URL.createObjectURL(new Blob([await currentText()], { type: "application/toml" }));
  element("a", {
    href,
    download: `${$("name")
      .textContent.replace(/[^\p{L}\p{N}]+/gu, "-")
      .toLowerCase()}.toml`,
  }).click();
  URL.revokeObjectURL(href);
});
$("load").onclick = $("upload").onclick = () => $("file").click();
$("file").onchange = inTurn(async () => {
  const files = [...$("file").files];
  $("file").value = "";
  await addFiles(files);
});
$("examples").onchange = inTurn(async ({ target }) => {
  const name = target.value;
  target.value = "";
  if (name) open(await ask(`v1/examples/${name}`));
});
$("undo").onclick = inTurn(() => canUndo() && undo());
$("as-form").onclick = inTurn(() => showText(false));
$("as-text").onclick = inTurn(() => showText(true));
$("fault").onclick = goToFault;
$("case").onchange = refresh;
$("form").addEventListener("input", ({ target }) => target.ariaLabel?.endsWith("to try") && leaveResult(), true);
addKindButtons(inTurn);
addEventListener("open-job", ({ detail }) => openJob(detail));
addEventListener("job-deleted", ({ detail }) => {
  forgetJob(detail);
  refresh();
});
for (const name of ["dragover", "dragleave", "drop"]) {
  addEventListener(name, event => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") inTurn(addFiles)([...event.dataTransfer.files]);
  });
}

const job = location.hash.match(/^#([0-9a-f]+)$/)?.[1];
$("verdict").textContent = "Working. The solvers are compiled the first time.";
await inTurn(async () => {
  restore() ? changed(true) : open(await ask("v1/examples/sphere"));
  listJobs();
  $("examples").append(...(await ask("v1/examples")).map(({ name, title }) => option(name, title)));
})();
if (job) openJob(job);
