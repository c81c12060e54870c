// The symbols of the map and of its legend. Each differs in shape, so none depends on colour alone.
"use strict";

const ALERT = "#c62828";
const CAUTION = "#ffc933";
const POINT = "#0f766e";
const OPEN = "#1a7f37";
const CHANGE = "#d6249f";
const MUTED = "#8a94a0";

function paint(context, fill, stroke, width) {
  context.fillStyle = fill;
  context.strokeStyle = stroke;
  context.lineWidth = width;
  context.fill();
  context.stroke();
}

function disc(context, x, y, radius, fill, stroke = "#fff", width = 1.5) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  paint(context, fill, stroke, width);
}

// Corners are pairs of offsets from (x, y).
function outline(context, x, y, corners) {
  context.beginPath();
  for (let i = 0; i < corners.length; i += 2) context.lineTo(x + corners[i], y + corners[i + 1]);
}

function strokeIn(context, colour, width) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

function write(context, text, x, y, colour, size) {
  context.font = `bold ${size}px ${document.body.style.fontFamily || "sans-serif"}`;
  context.textAlign = "center";
  context.textBaseline = "middle";
  context.fillStyle = colour;
  context.fillText(text, x, y + 0.5);
}

// Black or white, whichever reads better on a colour given as #rrggbb.
function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 145 ? "#111" : "#fff";
}

function building(context, x, y, corners) {
  context.beginPath();
  context.roundRect(x - 10, y - 10, 20, 20, 4);
  paint(context, "#1f2933", "#fff", 1.5);
  outline(context, x, y, corners);
  context.fillStyle = "#fff";
  context.fill();
}

// A name that stays legible on any ground.
function nameTag(context, text, x, y, colour, ground, size) {
  write(context, text, x, y, colour, size);
  context.strokeStyle = ground;
  context.lineWidth = 4;
  context.strokeText(text, x, y + 0.5);
  context.fillText(text, x, y + 0.5);
}

function dash(context, x, y, width, dashes = []) {
  context.setLineDash(dashes);
  outline(context, x, y, [-9, 0, 9, 0]);
  strokeIn(context, MUTED, width);
  context.setLineDash([]);
}

const SYMBOLS = {
  collecting: (context, x, y) => dash(context, x, y, 6),
  driving: (context, x, y) => dash(context, x, y, 1.6),
  walked: (context, x, y) => dash(context, x, y, 4.5, [0.1, 8]),
  point: (context, x, y, size = 5) => disc(context, x, y, size, POINT, "#fff", size > 3 ? 1.5 : 0.5),
  idle: (context, x, y, size = 4) => disc(context, x, y, Math.min(size, 4), "transparent", MUTED),
  depot: (context, x, y) => building(context, x, y, [-6, 6, -6, -2, -2, -5, -2, -2, 2, -5, 2, -2, 3, -2, 3, -7, 6, -7, 6, 6]),
  garage: (context, x, y) => building(context, x, y, [-6, 6, -6, -1, 0, -7, 6, -1, 6, 6, 3, 6, 3, 0, -3, 0, -3, 6]),

  stop(context, x, y, number, colour, size = 9) {
    disc(context, x, y, number > 99 ? 9 : size, colour);
    write(context, number, x, y, inkOn(colour), number > 99 ? 8 : size + 1);
  },

  // Behind a stop, as if more lay under it.
  halt(context, x, y, colour = MUTED, size = 7) {
    disc(context, x + size / 2.5, y + size / 2.5, size, colour, "#fff", 1);
    disc(context, x, y, size, colour, "#fff", 1);
  },

  // A slice for each trip that takes a share.
  shared(context, x, y, colours = [MUTED, POINT], size = 8) {
    colours.forEach((colour, i) => {
      outline(context, x, y, [0, 0]);
      context.arc(x, y, size, ...[i, i + 1].map((turn) => (2 * turn / colours.length - 0.5) * Math.PI));
      context.closePath();
      paint(context, colour, "#fff", 1);
    });
  },

  changed(context, x, y, size = 10) {
    outline(context, x, y, [0, -size, size, 0, 0, size, -size, 0]);
    context.closePath();
    strokeIn(context, "#fff", 4.5);
    strokeIn(context, CHANGE, 2.5);
  },

  truck(context, x, y, number = "") {
    outline(context, x, y, [-11, -8, 4, -8, 4, -4, 8, -4, 11, 0, 11, 5, -11, 5]);
    context.closePath();
    paint(context, "#fff", "#1f2933", 1.5);
    for (const wheel of [-6, 6]) disc(context, x + wheel, y + 6, 2.8, "#1f2933", "#fff", 1);
    write(context, number, x - 3, y - 2, "#111", 10);
  },

  opened(context, x, y) {
    disc(context, x, y, 7, OPEN);
    outline(context, x, y, [-3.5, 0, 3.5, 0, 0.5, -3, 3.5, 0, 0.5, 3]);
    strokeIn(context, "#fff", 1.6);
  },

  done(context, x, y) {
    disc(context, x, y, 6, MUTED, "#fff", 1);
    outline(context, x, y, [-3, 0, -1, 2.5, 3, -2.5]);
    strokeIn(context, "#fff", 1.6);
  },

  unserved(context, x, y) {
    disc(context, x, y, 7, "#fff", ALERT, 2);
    for (const side of [-3, 3]) {
      outline(context, x, y, [-3, side, 3, -side]);
      strokeIn(context, ALERT, 2);
    }
  },

  full(context, x, y) {
    outline(context, x, y, [0, -9, 9, 7, -9, 7]);
    context.closePath();
    paint(context, CAUTION, "#111", 1.3);
    write(context, "!", x, y + 1.5, "#111", 11);
  },

  uTurn(context, x, y, scale = 1.2) {
    context.save();
    context.translate(x, y);
    context.scale(scale, scale);
    disc(context, 0, 0, 7, "#fff", MUTED, 1);
    context.beginPath();
    context.moveTo(2.5, 4);
    context.arc(0, -1, 2.5, 0, Math.PI, true);
    context.lineTo(-2.5, 2);
    strokeIn(context, "#111", 1.3);
    outline(context, -2.5, 3.5, [-1.8, -2, 0, 0, 1.8, -2]);
    context.stroke();
    context.restore();
  },

  closed(context, x, y) {
    disc(context, x, y, 7, ALERT);
    context.fillStyle = "#fff";
    context.fillRect(x - 4, y - 1.25, 8, 2.5);
  },

  detour(context, x, y) {
    outline(context, x, y, [-10, 0, 10, 0]);
    strokeIn(context, CAUTION, 5);
    context.setLineDash([3, 5.5]);
    strokeIn(context, "#111", 2.6);
    context.setLineDash([]);
  },

  arrow(context, x, y, angle, colour, scale = 1) {
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    context.scale(scale, scale);
    outline(context, 0, 0, [6, 0, -5, 5, -2.5, 0, -5, -5]);
    context.closePath();
    paint(context, colour, "#fff", 1);
    context.restore();
  },
};
