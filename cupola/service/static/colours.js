// The colour of a value, and the numeric scale beside the picture.
import { element, extent, numberText, roundStep } from "./dom.js";

const SIGNED = [
  [-1, [24, 78, 160]],
  [-0.5, [104, 160, 214]],
  [0, [214, 218, 224]],
  [0.5, [244, 168, 92]],
  [1, [196, 70, 16]],
];
// As in the report.
const UTILISATION = [
  [0, [44, 90, 160]],
  [0.4, [58, 159, 181]],
  [0.7, [90, 168, 67]],
  [0.9, [224, 176, 0]],
  [1, [224, 108, 0]],
];
const FAILING = [192, 0, 122];
export const PLAIN = [196, 200, 207];

export const rgb = (colour, light = 1) => `rgb(${colour.map(part => Math.round(part * light))})`;

function between(stops, place) {
  const next = Math.max(
      1,
      stops.findIndex(([stop]) => stop >= Math.min(place, 1)),
    ),
    [[from, low], [to, high]] = [stops[next - 1], stops[next]];
  return low.map((part, index) => part + ((high[index] - part) * (Math.min(place, 1) - from)) / (to - from));
}

// Blue is below zero and orange above, each to its own extreme.
export function colourScale({ values, is_utilisation: isUtilisation }) {
  if (isUtilisation) return { low: 0, high: 1, of: value => (value > 1 ? FAILING : between(UTILISATION, value)) };
  const [low, high] = extent([...values, 0]),
    least = Math.max(high, -low) / 4;
  return { low, high, of: value => between(SIGNED, value / Math.max(value < 0 ? -low : high, least) || 0) };
}

export function legend(shading) {
  const { low, high, of } = colourScale(shading),
    at = share => high + (low - high) * share;
  const bar = element("i"),
    shares = count => Array.from({ length: count + 1 }, (_, index) => index / count);
  bar.style.background = `linear-gradient(${shares(20).map(share => rgb(of(at(share))))})`;
  const step = roundStep((high - low || 1) / 5),
    place = value => (high - value) / (high - low || 1);
  const round = Array.from({ length: 8 }, (_, index) => (Math.ceil(low / step) + index) * step);
  const ticks = [...new Set([high, ...round.filter(value => Math.abs(place(value) - 0.5) < 0.4), low])].map(value => {
    const tick = element("span", {}, numberText(value, 3));
    tick.style.top = `${100 * place(value)}%`;
    return tick;
  });
  return [element("b", {}, shading.unit || "Utilisation"), bar, element("div", {}, ...ticks)];
}
