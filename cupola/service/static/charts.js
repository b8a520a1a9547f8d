// A quantity along the meridian.
import { element, extent, numberText, roundStep } from "./dom.js";

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Round ticks that take in the values and zero, and the place of any value between two pixels.
function axis(values, from, to) {
  const [low, high] = extent([...values, 0]),
    step = roundStep((high - low || 1) / 4);
  const first = Math.floor(low / step),
    count = Math.max(1, Math.ceil(high / step) - first);
  const ticks = Array.from({ length: count + 1 }, (_, index) => +((first + index) * step).toPrecision(6));
  return { ticks, at: value => from + ((to - from) * (value / step - first)) / count };
}

export function chart({ title, across, x: xs, y: ys }) {
  const x = axis(xs, 44, 290),
    y = axis(ys, 140, 10),
    curve = xs.map((value, index) => `${x.at(value)},${y.at(ys[index])}`).join(" ");
  const picture = svg(
    "svg",
    { viewBox: "0 0 300 172", role: "img", "aria-label": `${title}, against ${across}` },
    ...y.ticks.flatMap(tick => [
      svg("line", { x1: 44, x2: 290, y1: y.at(tick), y2: y.at(tick), stroke: tick ? "#e5e7eb" : "#8b95a5" }),
      svg("text", { x: 39, y: y.at(tick) + 4, "text-anchor": "end" }, numberText(tick)),
    ]),
    ...x.ticks.map(tick => svg("text", { x: x.at(tick), y: 154, "text-anchor": "middle" }, numberText(tick))),
    svg("text", { x: 167, y: 168, "text-anchor": "middle" }, across),
    svg("polygon", { points: `${x.at(xs[0])},${y.at(0)} ${curve} ${x.at(xs.at(-1))},${y.at(0)}`, fill: "#1f5fa81f" }),
    svg("polyline", { points: curve, fill: "none", stroke: "#1f5fa8", "stroke-width": 1.8 }),
  );
  return element("figure", {}, element("figcaption", {}, title), picture);
}
