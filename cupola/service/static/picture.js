// The structure in three dimensions: turned by dragging, with its loads, its movement and its reactions.
import { PLAIN, colourScale, legend, rgb } from "./colours.js";
import { $, extent, numberText, option, say } from "./dom.js";

const canvas = $("shape"),
  LOADS = "#1c2330",
  REACTIONS = "#1f7a48";
// As shares of the structure's size: the longest arrow, and the largest movement that is drawn.
const ARROW = 0.09,
  MOVEMENT = 0.04;
let scene = null,
  turn = 0.5,
  tilt = 0.45,
  drawn = [],
  pointed = -1;

const isOn = name => $(`show-${name}`).checked;
const length = vector => Math.hypot(...vector);
const longest = vectors => extent(vectors.map(length))[1];
const plus = (point, vector, factor) => point.map((part, axis) => part + factor * vector[axis]);
const shading = () => scene.shadings[$("quantity").selectedIndex];

// Across, down, and away from the eye.
function project([x, y, z]) {
  const across = x * Math.cos(turn) - y * Math.sin(turn),
    away = x * Math.sin(turn) + y * Math.cos(turn);
  return [across, -(z * Math.cos(tilt) + away * Math.sin(tilt)), away * Math.cos(tilt) - z * Math.sin(tilt)];
}

// How squarely a patch faces a lamp over the viewer's left shoulder.
function light([a, b, c, d]) {
  const u = plus(c, a, -1),
    v = plus(d, b, -1);
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return 0.8 + (0.24 * Math.abs(0.4 * normal[0] + 0.6 * normal[1] + 0.69 * normal[2])) / (length(normal) || 1);
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  if (points.length > 2) pen.closePath();
}

function drawArrow(pen, { ends: [tail, head], colour }) {
  const angle = Math.atan2(head[1] - tail[1], head[0] - tail[0]),
    barb = Math.min(7, Math.hypot(head[0] - tail[0], head[1] - tail[1]) / 2);
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.4 });
  trace(pen, [tail, head]);
  pen.stroke();
  trace(pen, [
    head,
    ...[-0.4, 0.4].map(side => [head[0] - barb * Math.cos(angle + side), head[1] - barb * Math.sin(angle + side)]),
  ]);
  pen.fill();
}

// An arrow stands outside the structure: above it for a load, below it for a reaction, and beside it if it is level.
function arrowsOf({ points: places, vectors }, points, size, side) {
  const scale = (ARROW * size) / longest(vectors);
  return places.map((place, index) => {
    const vector = vectors[index],
      isOutward = vector[0] * points[place][0] + vector[1] * points[place][1] > 0,
      leaves = vector[2] ? side * vector[2] > 0 : isOutward;
    return leaves
      ? [points[place], plus(points[place], vector, scale)]
      : [plus(points[place], vector, -scale), points[place]];
  });
}

function draw() {
  if (!scene) return;
  const [width, height, pen] = [canvas.clientWidth, canvas.clientHeight, canvas.getContext("2d")];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  pen.scale(devicePixelRatio, devicePixelRatio);
  const size = Math.max(
    ...[0, 1, 2].map(axis => extent(scene.points.map(point => point[axis]))).map(([low, high]) => high - low),
  );
  const enlarged = isOn("deformed") ? +((MOVEMENT * size) / (longest(scene.movements) || Infinity)).toPrecision(2) : 0;
  const points = scene.points.map((point, index) => plus(point, scene.movements[index], enlarged));
  const arrows = [
    ["loads", LOADS, 1],
    ["reactions", REACTIONS, -1],
  ]
    .filter(([name]) => isOn(name))
    .flatMap(([name, colour, side]) =>
      arrowsOf(scene[name], points, size, side).map(ends => ({ ends: ends.map(project), colour })),
    );
  const seen = [...scene.points.map(project), ...arrows.flatMap(arrow => arrow.ends)];
  const [xs, ys, depths] = [0, 1, 2].map(axis => extent(seen.map(point => point[axis])));
  const scale = 0.92 * Math.min(width / (xs[1] - xs[0]), height / (ys[1] - ys[0]));
  const onScreen = ([x, y, depth]) => [
    width / 2 + scale * (x - (xs[0] + xs[1]) / 2),
    height / 2 + scale * (y - (ys[0] + ys[1]) / 2),
    depth,
  ];
  const places = points.map(project).map(onScreen),
    depthOf = corners => corners.reduce((sum, corner) => sum + corner[2], 0) / corners.length;
  drawn = scene.cells.map((cell, index) => ({ index, corners: cell.map(point => places[point]) }));
  const pieces = [...drawn, ...arrows.map(({ ends, colour }) => ({ ends: ends.map(onScreen), colour }))];
  for (const piece of pieces) piece.depth = depthOf(piece.corners ?? piece.ends) - (piece.ends ? 0.03 * size : 0);
  const { values } = shading(),
    colours = colourScale(shading()),
    isShell = scene.cells[0].length > 2;
  const thickness = Math.min(4, Math.max(0.7, width / 14 / Math.sqrt(scene.cells.length)));
  if (enlarged && !isShell) drawAtRest(pen, scene.points.map(project).map(onScreen));
  drawSupports(
    pen,
    scene.supports.map(point => places[point]),
    thickness,
  );
  pen.lineCap = pen.lineJoin = "round";
  for (const piece of pieces.sort((one, other) => other.depth - one.depth)) {
    pen.globalAlpha = isShell ? 1 : 1 - (0.6 * Math.max(0, piece.depth - depths[0])) / (depths[1] - depths[0] || 1);
    if (piece.ends) {
      drawArrow(pen, piece);
      continue;
    }
    const colour = piece.index < values.length ? colours.of(values[piece.index]) : PLAIN;
    const lit = isShell ? light(scene.cells[piece.index].map(point => project(points[point]))) : 0.92;
    Object.assign(pen, {
      strokeStyle: rgb(colour, lit),
      fillStyle: rgb(colour, lit),
      lineWidth: isShell ? 0.8 : thickness,
    });
    trace(pen, piece.corners);
    if (isShell) pen.fill();
    pen.stroke();
  }
  Object.assign(pen, { globalAlpha: 1, strokeStyle: "#111", lineWidth: isShell ? 1.5 : thickness + 2 });
  if (drawn[pointed]) {
    trace(pen, drawn[pointed].corners);
    pen.stroke();
  }
  describe(enlarged);
}

function drawSupports(pen, places, thickness) {
  pen.fillStyle = "#a5adba";
  for (const [x, y] of places) {
    trace(pen, [
      [x, y],
      [x - 2 * thickness, y + 3 * thickness],
      [x + 2 * thickness, y + 3 * thickness],
    ]);
    pen.fill();
  }
}

function drawAtRest(pen, places) {
  Object.assign(pen, { strokeStyle: "#dde1e7", lineWidth: 1 });
  for (const cell of scene.cells) {
    trace(
      pen,
      cell.map(point => places[point]),
    );
    pen.stroke();
  }
}

function describe(enlarged) {
  const largest = (name, { vectors, unit }) =>
    vectors.length ? `Largest ${name} ${numberText(longest(vectors), 3)} ${unit}.` : `No ${name}s to draw.`;
  $("key").textContent = [
    shading().is_utilisation ? "Magenta fails." : "Unfactored. Tension is positive, and so is up.",
    isOn("loads") && largest("load", scene.loads),
    isOn("deformed") && `Largest movement ${scene.largest_movement}, drawn ${numberText(enlarged)} times as large.`,
    isOn("reactions") && largest("reaction", scene.reactions),
  ]
    .filter(Boolean)
    .join(" ");
}

function distance([x, y], corners) {
  if (corners.length > 2) {
    const sides = corners.map(([ax, ay], index) =>
      Math.sign((corners.at(index - 1)[0] - ax) * (y - ay) - (corners.at(index - 1)[1] - ay) * (x - ax)),
    );
    return sides.includes(1) && sides.includes(-1) ? Infinity : 0;
  }
  const [[ax, ay], [bx, by]] = corners,
    along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
}

// The cell under the pointer; of several, the one nearest the eye.
function cellAt(place) {
  const near = drawn
    .map(cell => ({ cell, gap: Math.max(3, distance(place, cell.corners)) }))
    .filter(({ gap }) => gap < 10);
  return near.sort((one, other) => one.gap - other.gap || one.cell.depth - other.cell.depth)[0]?.cell.index ?? -1;
}

function point(index) {
  if (index === pointed) return;
  pointed = index;
  draw();
  if (index < 0) return say($("tip"), null);
  const numbers = scene.shadings
    .filter(({ values }) => index < values.length)
    .map(({ title, values, unit }) => `${title}: ${numberText(values[index])} ${unit}`);
  say($("tip"), [scene.labels[index], ...numbers].join("\n"));
  const [x, y] = drawn[index].corners[0],
    [width, height] = [$("tip").offsetWidth, $("tip").offsetHeight];
  Object.assign($("tip").style, {
    left: `${Math.max(0, x < canvas.clientWidth / 2 ? Math.min(x + 40, $("picture").clientWidth - width) : x - width - 40)}px`,
    top: `${Math.max(0, Math.min(y, canvas.clientHeight - height))}px`,
  });
}

function rotate(sideways, upward) {
  turn += sideways;
  tilt = Math.min(Math.PI / 2, Math.max(0, tilt + upward));
  pointed < 0 ? draw() : point(-1);
}

function showShading() {
  $("scale").replaceChildren(...legend(shading()));
  draw();
}

export function showScene(next) {
  const fill = (select, names, wanted) => {
    if (names.join() !== [...select.options].map(one => one.value).join())
      select.replaceChildren(...names.map(name => option(name)));
    select.value = names.includes(wanted) ? wanted : names[0];
  };
  scene = next;
  fill($("case"), scene.cases, scene.case);
  fill(
    $("quantity"),
    scene.shadings.map(({ title }) => title),
    $("quantity").value,
  );
  pointed = -1;
  say($("tip"), null);
  showShading();
}

let last = null;
canvas.onpointerdown = event => {
  last = [event.clientX, event.clientY];
  canvas.setPointerCapture(event.pointerId);
  if (scene) point(cellAt([event.offsetX, event.offsetY]));
};
canvas.onpointermove = event => {
  if (!scene) return;
  if (!event.buttons || !last) return point(cellAt([event.offsetX, event.offsetY]));
  rotate((event.clientX - last[0]) / 150, (event.clientY - last[1]) / 150);
  last = [event.clientX, event.clientY];
};
canvas.onpointerleave = event => event.pointerType === "mouse" && point(-1);
canvas.onblur = () => point(-1);
canvas.onkeydown = event => {
  const step = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
  const onward = { PageDown: 1, PageUp: -1 }[event.key];
  if (!scene || !(step || onward)) return;
  event.preventDefault();
  step ? rotate(...step) : point((pointed + onward + drawn.length) % drawn.length);
};
$("quantity").onchange = showShading;
$("layers").onchange = draw;
new ResizeObserver(draw).observe(canvas);
