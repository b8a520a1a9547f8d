// What is shown of the problem: the result of its run if it has one, and otherwise a trial by the fast solvers.
import { $, ask } from "./dom.js";
import { followState, showFaults } from "./form.js";
import { showReport } from "./jobs.js";
import { showFault, showView } from "./results.js";
import { state } from "./state.js";

// The finished jobs, by the problem that each answers. A result is shown only beside exactly that problem.
const finished = new Map();
let refreshing = null,
  isStale = false;

export const recordJob = (problem, job) => finished.set(problem, job);
export const forgetJob = id => finished.forEach((job, problem) => job.id === id && finished.delete(problem));

async function answerFor(job) {
  const chosen = $("case").value;
  if (state.textFault) return { fault: state.textFault };
  if (job) return ask(`page/jobs/${job.id}/view?case=${encodeURIComponent(chosen)}`);
  return ask("page/preview", "POST", { problem: state.problem, trial: state.trial, case: chosen });
}

// One request at a time, and always a last one for where the inputs came to rest.
export function refresh() {
  isStale = true;
  $("outputs").ariaBusy = "true";
  if (!finished.has(JSON.stringify(state.problem)) && $("verdict").className === "good")
    $("verdict").textContent = $("verdict").className = "";
  return (refreshing ??= (async () => {
    while (isStale) {
      isStale = false;
      const job = state.textFault ? undefined : finished.get(JSON.stringify(state.problem));
      showReport(job);
      const answer = await answerFor(job).catch(error => ({ fault: error.message }));
      // While the user goes on, a trial is drawn as it comes. A fault or a verdict waits for the last answer.
      if (answer.view && !(isStale && job)) showView(answer.view, !job);
      if (isStale) continue;
      if (answer.trial) state.trial = answer.trial;
      followState(answer.sections ?? (job ? [] : undefined));
      showFault(answer.fault);
      showFaults(answer.fault);
    }
    refreshing = null;
    $("outputs").ariaBusy = "false";
  })());
}

// Moving a trial's slider leaves the result for a trial again.
export const leaveResult = () => finished.delete(JSON.stringify(state.problem));
