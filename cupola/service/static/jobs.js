// Following a job, its report, and the list of earlier ones.
import { $, ask, element, numberText } from "./dom.js";
import { toneOf } from "./results.js";
import { usesUSUnits } from "./state.js";

const PAGE = 20,
  POLL_MS = 400,
  LIST_MS = 3000;
const isOpen = job => job.status === "queued" || job.status === "running";
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));
const announce = (name, id) => dispatchEvent(new CustomEvent(name, { detail: id }));
let followed = null,
  shown = PAGE,
  listed = "",
  reported = undefined;

export const reportLink = job =>
  element("a", { href: `v1/jobs/${job.id}/report`, target: "_blank" }, "Read the report");

// Without a job, there is no report to show.
export function showReport(job) {
  if (job?.id === reported) return;
  reported = job?.id;
  $("report").hidden = !job;
  if (!followed) $("status").replaceChildren(...(job ? ["Done. ", reportLink(job)] : []));
  history.replaceState(null, "", job || followed ? `#${(job ?? followed).id}` : location.pathname);
  if (!job) return;
  const address = `v1/jobs/${job.id}`;
  $("report-title").textContent = `Report: ${job.name}`;
  $("frame").src = `${address}/report`;
  $("files").replaceChildren(
    element("a", { href: `${address}/report`, target: "_blank" }, "Open in a new tab"),
    ...job.files.map(name => element("a", { href: `${address}/files/${encodeURIComponent(name)}` }, name)),
  );
}

// Resolves with the job once it is done, or with nothing. It waits out a restart of the service.
export async function follow(id) {
  const mine = (followed = { id });
  history.replaceState(null, "", `#${id}`);
  for (; ; await pause(POLL_MS)) {
    const job = await ask(`v1/jobs/${id}`).catch(error => ({
      status: error.status === 404 ? "gone" : "queued",
      lost: error,
    }));
    if (followed !== mine) return;
    if (!isOpen(job) && document.activeElement === $("cancel")) $("run").focus();
    $("working").hidden = !isOpen(job);
    $("progress").value = job.progress?.fraction ?? 0;
    const words = { queued: "Waiting for its turn", cancelled: "Cancelled.", failed: `Failed. ${job.error}` };
    $("status").textContent = job.lost?.message ?? words[job.status] ?? job.error ?? job.progress.message;
    if (isOpen(job)) continue;
    followed = null;
    listJobs();
    if (job.status !== "done" || job.error) return;
    $("status").replaceChildren("Done. ", reportLink(job));
    return { ...job, result: null };
  }
}

async function change(path, method) {
  await ask(path, method).catch(error => ($("status").textContent = error.message));
  await listJobs();
}

function row(job) {
  const button = (label, onclick) =>
    element("button", { id: `${label}-${job.id}`, ariaLabel: `${label} ${job.name}`, onclick }, label);
  const remove = async () => {
    if (!confirm(`Delete "${job.name}" and its files?`)) return;
    await change(`v1/jobs/${job.id}`, "DELETE");
    announce("job-deleted", job.id);
  };
  const inUnits = (value, si, us, size) =>
    value === null ? "" : usesUSUnits() ? `${numberText(value / size)} ${us}` : `${numberText(value)} ${si}`;
  const amount =
    job.cost === null ? inUnits(job.mass, "kg", "lb", 0.45359237) : `${numberText(job.cost)} ${job.currency}`;
  const state = job.verdict ?? job.status;
  return element(
    "li",
    {},
    element(
      "span",
      { className: "title" },
      element("b", {}, job.name),
      element("span", { className: "hint" }, `${job.command}, ${new Date(job.created).toLocaleString()}`),
    ),
    element("span", { className: "number", title: "Span" }, inUnits(job.span, "m", "ft", 0.3048)),
    element("span", { className: "number" }, amount),
    element("span", { className: `badge ${toneOf(state)}` }, state),
    button("Open", () => announce("open-job", job.id)),
    isOpen(job) ? button("Cancel", () => change(`v1/jobs/${job.id}/cancel`, "POST")) : button("Delete", remove),
  );
}

export async function listJobs() {
  const pages = [];
  try {
    do pages.push(await ask(`v1/jobs?limit=${Math.min(shown, 1000)}&offset=${1000 * pages.length}`));
    while (1000 * pages.length < shown);
  } catch {
    return;
  }
  const jobs = pages.flatMap(page => page.jobs),
    summary = usesUSUnits() + jobs.map(job => job.id + job.status + job.span).join();
  $("no-jobs").hidden = jobs.length > 0;
  $("more").hidden = pages[0].total <= jobs.length;
  if (summary === listed) return;
  const focused = document.activeElement.id;
  listed = summary;
  $("jobs").replaceChildren(...jobs.map(row));
  if (focused) $(focused)?.focus({ preventScroll: true });
}

$("cancel").onclick = () => change(`v1/jobs/${followed.id}/cancel`, "POST");
$("more").onclick = () => {
  shown += PAGE;
  listJobs();
};
setInterval(() => document.hidden || listJobs(), LIST_MS);
