// The problem as text. What is typed there is the state at once: there is nothing to apply.
import { $, ask, say } from "./dom.js";
import { changed, remember, state, withProperKeys } from "./state.js";

const PAUSE_MS = 250;
let timer = null,
  reading = Promise.resolve(),
  textOf = "";

const isShown = () => !$("editor").hidden;

async function read() {
  timer = null;
  const text = state.text,
    answer = await ask("page/read", "POST", text).catch(error => error);
  if (text !== state.text) return;
  state.textFault = answer instanceof Error ? answer.message : "";
  // What was understood of the uploaded files is not in the text, and stays with the problem.
  if (!state.textFault)
    state.problem = withProperKeys({ ...(state.problem.readings && { readings: state.problem.readings }), ...answer });
  textOf = JSON.stringify(state.problem);
  changed(true);
}

// Resolves once all that has been typed is in the state.
export async function textIsRead() {
  if (timer) {
    clearTimeout(timer);
    reading = read();
  }
  await reading;
}

export async function currentText() {
  await textIsRead();
  while (!state.textFault && (textOf !== JSON.stringify(state.problem) || !state.text)) {
    const problem = JSON.stringify(state.problem),
      earlier = state.text;
    const { text } = await ask("page/write", "POST", { problem: state.problem, text: earlier });
    if (state.text !== earlier) break;
    [state.text, textOf] = [text, problem];
  }
  return state.text;
}

// A text that cannot be read stays in sight until it is mended or undone.
export async function showText(wanted = isShown()) {
  if (timer) return;
  if (wanted || state.textFault) {
    const text = await currentText();
    if ($("text").value !== text && !timer) $("text").value = text;
  }
  $("editor").hidden = !(wanted || state.textFault);
  $("form").hidden = isShown();
  $("kinds").inert = Boolean(state.textFault);
  [$("as-text").ariaPressed, $("as-form").ariaPressed] = [isShown(), !isShown()];
  say($("text-fault"), state.textFault);
}

$("text").oninput = () => {
  remember("the text");
  state.text = $("text").value;
  $("outputs").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(() => (reading = read()), PAUSE_MS);
};
