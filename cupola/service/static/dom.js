// Elements, numbers and requests. Text only ever enters the page as text.

export const $ = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(child => child !== null && child !== undefined && child !== false));
  return made;
}

export function say(place, message) {
  place.textContent = message ?? "";
  place.hidden = !message;
}

export function list(place, lines) {
  place.replaceChildren(...lines.map(line => element("li", {}, line)));
  place.hidden = !lines.length;
}

export const option = (value, text = value) => element("option", { value }, text);

export const numberText = (value, digits = 4) =>
  (value + 0).toLocaleString(
    "en",
    Math.abs(value) >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );

export const extent = values =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

// 1, 2 or 5 times a power of ten: the least that is no smaller than `rough`.
export function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return +(power * [1, 2, 5, 10].find(factor => factor * power >= rough * (1 - 1e-9))).toPrecision(6);
}

// An error has a status unless the service could not be reached.
export async function ask(path, method = "GET", body = undefined) {
  const url = new URL(path, location.origin + location.pathname);
  const response = await fetch(url, { method, body: typeof body === "object" ? JSON.stringify(body) : body }).catch(
    () => {
      throw new Error("The service does not answer. Start it again with: cupola serve");
    },
  );
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw Object.assign(new Error(answer.error ?? response.statusText), { status: response.status });
  return answer;
}
