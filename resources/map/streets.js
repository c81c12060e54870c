// The loaded roads, drawn under the tiles: wherever a tile is missing, they show.
"use strict";

// Web Mercator, with the world as a unit square.
function toWorld(lon, lat) {
  const point = L.CRS.EPSG3857.latLngToPoint(L.latLng(lat, lon), 0);
  return [point.x / 256, point.y / 256];
}

// A flat list of lon, lat as world coordinates, with its bounding box.
function worldLine(flat, reversed = false) {
  const xy = new Float64Array(flat.length);
  const line = { xy, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let i = 0; i < flat.length; i += 2) {
    const from = reversed ? flat.length - 2 - i : i;
    const [x, y] = toWorld(flat[from], flat[from + 1]);
    xy[i] = x;
    xy[i + 1] = y;
    line.left = Math.min(line.left, x);
    line.right = Math.max(line.right, x);
    line.top = Math.min(line.top, y);
    line.bottom = Math.max(line.bottom, y);
  }
  return line;
}

// A frame is a canvas's window on the world: pixel = world * scale - (x, y).
function inFrame(line, frame) {
  const { scale, x, y, width, height } = frame;
  const margin = 12;
  return line.right * scale > x - margin && line.left * scale < x + width + margin
    && line.bottom * scale > y - margin && line.top * scale < y + height + margin;
}

// Add a line to the path, leaving out corners less than a pixel apart.
function trace(context, { xy }, frame) {
  let lastX = xy[0] * frame.scale - frame.x;
  let lastY = xy[1] * frame.scale - frame.y;
  context.moveTo(lastX, lastY);
  for (let i = 2; i < xy.length; i += 2) {
    const x = xy[i] * frame.scale - frame.x;
    const y = xy[i + 1] * frame.scale - frame.y;
    if (i === xy.length - 2 || Math.abs(x - lastX) + Math.abs(y - lastY) > 1) {
      context.lineTo(x, y);
      [lastX, lastY] = [x, y];
    }
  }
}

// A line's corners as pixels, moved to the right of its direction so that both ways along a street show.
function pixelsOf({ xy }, frame, shift = 0) {
  const corners = [];
  for (let i = 0; i < xy.length; i += 2) {
    const [x, y] = [xy[i] * frame.scale - frame.x, xy[i + 1] * frame.scale - frame.y];
    const last = corners.at(-1);
    if (!last || Math.abs(x - last[0]) + Math.abs(y - last[1]) > (i === xy.length - 2 ? 0 : 2)) corners.push([x, y]);
  }
  if (!shift || corners.length < 2) return corners;
  const rights = corners.slice(1).map(([x, y], i) => {
    const [dx, dy] = [x - corners[i][0], y - corners[i][1]];
    return [-dy / Math.hypot(dx, dy), dx / Math.hypot(dx, dy)];
  });
  return corners.flatMap(([x, y], i) => {
    const [before, after] = [rights[i - 1] ?? rights[i], rights[i] ?? rights[i - 1]];
    const mitre = 1 + before[0] * after[0] + before[1] * after[1];
    const sides = mitre < 0.5 ? [before, after] : [[(before[0] + after[0]) / mitre, (before[1] + after[1]) / mitre]];
    return sides.map(([right, down]) => [x + shift * right, y + shift * down]);
  });
}

function lengthOf(corners) {
  return corners.reduce((sum, [x, y], i) => (i ? sum + Math.hypot(x - corners[i - 1][0], y - corners[i - 1][1]) : 0), 0);
}

// The x, y and heading at `first` pixels along a line, and then after every `gap`.
function* along(corners, first, gap = Infinity) {
  let due = first;
  for (let i = 1; i < corners.length; i += 1) {
    const [x, y] = corners[i - 1];
    const [dx, dy] = [corners[i][0] - x, corners[i][1] - y];
    const length = Math.hypot(dx, dy);
    for (; due < length; due += gap) yield [x + (dx * due) / length, y + (dy * due) / length, Math.atan2(dy, dx)];
    due -= length;
  }
}

function distanceTo(corners, [x, y]) {
  const ends = corners.map((corner) => L.point(corner));
  return Math.min(...ends.map((end, i) => L.LineUtil.pointToSegmentDistance(L.point(x, y), ends[Math.max(0, i - 1)], end)));
}

// Size a canvas for the screen's density, and give its context in CSS pixels.
function sharpContext(canvas, width, height, extra = 1) {
  const ratio = window.devicePixelRatio * extra;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  context.lineCap = context.lineJoin = "round";
  return context;
}

function cssColour(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

const StreetLayer = L.GridLayer.extend({
  options: { zIndex: 1, maxZoom: 19 },
  lines: [],

  setLines(lines) {
    this.lines = lines.map((line) => worldLine(line));
    this.redraw();
  },

  createTile({ x, y, z }) {
    const canvas = document.createElement("canvas");
    const context = sharpContext(canvas, 256, 256, 1.5); // tiles are stretched between zoom levels
    const frame = { scale: 256 * 2 ** z, x: x * 256, y: y * 256, width: 256, height: 256 };
    context.strokeStyle = cssColour("street");
    context.lineWidth = Math.max(0.6, 1.55 ** (z - 13.5));
    for (const line of this.lines) {
      if (!inFrame(line, frame)) continue;
      context.beginPath();
      trace(context, line, frame);
      context.stroke();
    }
    return canvas;
  },
});
