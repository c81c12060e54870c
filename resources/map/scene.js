// Routes, stops and marks, all on one canvas, so that 10,000 points stay quick.
"use strict";

const PADDING = 0.25; // of the view, drawn beyond each edge for panning
const ARROW_GAP = 80;
const NUMBER_ROOM = 15; // pixels that a stop's number needs to itself
const STREET_NUMBER_ROOM = 24; // more, so that the streets show between their numbers
const CELL = 32; // pixels; where many such squares hold several places, stops are drawn as dots
const REACH = 11; // pixels within which the pointer is on a place

const YARDS = ["depot", "garage", "truck"];

// Keeps marks apart: says whether a spot is `room` pixels clear of those taken, and takes it if so.
function spacer() {
  const cells = new Map();
  const cell = STREET_NUMBER_ROOM;
  return (x, y, room) => {
    const [column, row] = [Math.floor(x / cell), Math.floor(y / cell)];
    const near = [-1, 0, 1].flatMap((i) => [-1, 0, 1].flatMap((j) => cells.get(`${column + i},${row + j}`) ?? []));
    if (near.some(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y) < room)) return false;
    cells.set(`${column},${row}`, [...(cells.get(`${column},${row}`) ?? []), [x, y]]);
    return true;
  };
}

function withLines(route) {
  return { ...route, lines: route.lines.map((line) => worldLine(line)) };
}

const SceneLayer = L.Layer.extend({
  places: [],
  routes: [],
  detours: [],
  closed: [],
  opened: [],
  barred: [],
  sectors: [],
  live: null, // a search's best plan so far, which takes the place of the scene's own
  sketch: [], // the corners of a sector that is being drawn
  pointer: null,
  selected: new Set(),
  highlighted: null,
  drag: null,

  onAdd(map) {
    this.canvas = L.DomUtil.create("canvas", "scene", map.getPane("overlayPane"));
    map.on("moveend resize", this.redraw, this);
  },

  setScene({ places = [], routes = [], detours = [], closed = [], opened = [], sectors = [] }) {
    this.places = places.map((place) => ({
      ...place,
      world: toWorld(place.lon, place.lat),
      road: place.spot && toWorld(...place.spot),
      line: place.line && worldLine(place.line, place.turned),
    }));
    this.routes = routes.map(withLines);
    this.detours = detours.map((detour) => ({ ...detour, line: worldLine(detour.line) }));
    this.closed = closed.map((line) => worldLine(line));
    this.opened = opened.map((line) => worldLine(line));
    this.sectors = sectors.map((sector) => ({ ...sector, rings: sector.rings.map((ring) => worldLine(ring)) }));
    this.redraw();
  },

  setLive(routes) {
    const colours = routes?.flatMap(({ stops, colour }) => stops.map((stop) => [stop, colour]));
    this.live = routes && { routes: routes.map(withLines), colours: new Map(colours) };
    this.redraw();
  },

  redraw() {
    this.pending ??= requestAnimationFrame(() => this.draw());
  },

  // The place nearest to a position on the screen, if one is within reach. Streets come after all others.
  placeAt(latlng, wanted = () => true) {
    const scale = 256 * 2 ** this._map.getZoom();
    const [x, y] = toWorld(latlng.lng, latlng.lat);
    const frame = { scale, x: x * scale, y: y * scale, width: 0, height: 0 };
    const gap = (place) => {
      if (!place.line) return scale * Math.hypot(place.world[0] - x, place.world[1] - y);
      return inFrame(place.line, frame) ? distanceTo(this.cornersOf(place, frame), [0, 0]) : Infinity;
    };
    const near = this.places.filter((place) => gap(place) <= REACH && wanted(place));
    return near.sort((a, b) => Boolean(a.line) - Boolean(b.line) || gap(a) - gap(b))[0] ?? null;
  },

  // A place as it shows now: in a live plan's colour, or with its visit on the highlighted trip.
  shown(place) {
    if (!this.live) {
      const visit = place.also?.find(({ route }) => route === this.highlighted);
      return place.also ? { ...place, ...visit, slices: [place, ...place.also].map(({ colour }) => colour) } : place;
    }
    const { id, world, line, walked, kerb } = place;
    const colour = this.live.colours.get(id);
    if (!colour && place.kind !== "stop") return place;
    return { id, world, line, walked, kerb, colour: colour ?? MUTED, kind: "stop" };
  },

  draw() {
    this.pending = null;
    const map = this._map;
    const size = map.getSize().multiplyBy(1 + 2 * PADDING).round();
    const corner = map.containerPointToLayerPoint(map.getSize().multiplyBy(-PADDING)).round();
    const { x, y } = corner.add(map.getPixelOrigin());
    L.DomUtil.setPosition(this.canvas, corner);
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    this.context = sharpContext(this.canvas, size.x, size.y);
    this.frame = { scale: 256 * 2 ** map.getZoom(), x, y, width: size.x, height: size.y };
    this.colours = { ink: cssColour("ink"), casing: cssColour("casing"), accent: cssColour("accent") };
    const inView = (place) => (place.line ? inFrame(place.line, this.frame) : this.isVisible(...this.pixel(place.world)));
    const places = this.places.filter(inView).map((place) => this.shown(place));
    const streets = places.filter(({ line }) => line).map((place) => ({ ...place, corners: this.cornersOf(place, this.frame) }));
    const spots = places.filter(({ line }) => !line);
    this.crowded = this.areCrowded(spots);
    this.drawRoadRules();
    this.drawStreets(streets);
    this.drawRoutes();
    this.drawPlaces(spots);
    this.drawNumbers([...spots, ...streets]);
    this.drawSectors();
    this.drawMarks(places);
    this.drawDrag();
    this.drawSketch();
  },

  pixel([x, y]) {
    return [x * this.frame.scale - this.frame.x, y * this.frame.scale - this.frame.y];
  },

  isVisible(x, y) {
    return x > -20 && y > -20 && x < this.frame.width + 20 && y < this.frame.height + 20;
  },

  areCrowded(places) {
    const cells = new Set(places.map(({ world }) => this.pixel(world).map((at) => Math.floor(at / CELL)).join()));
    return places.length > 1500 || places.length > Math.max(150, 2 * cells.size);
  },

  fade(route) {
    const faded = !this.live && this.highlighted !== null && route !== undefined && route !== this.highlighted;
    this.context.globalAlpha = faded ? 0.15 : 1;
    return faded;
  },

  stroke(line, colour, width, dashes = []) {
    if (!inFrame(line, this.frame)) return;
    this.context.setLineDash(dashes);
    this.context.beginPath();
    trace(this.context, line, this.frame);
    strokeIn(this.context, colour, width);
    this.context.setLineDash([]);
  },

  strokeCorners(corners, colour, width, dashes = []) {
    this.context.setLineDash(dashes);
    outline(this.context, 0, 0, corners.flat());
    strokeIn(this.context, colour, width);
    this.context.setLineDash([]);
  },

  drawRoutes() {
    const routes = this.live?.routes ?? this.routes;
    const width = this.crowded ? 1.6 : 3;
    const beside = this.streetWidth() > 3 ? this.streetWidth() + 2 : 0;
    const drawn = routes.flatMap((route) => route.lines.filter((line) => inFrame(line, this.frame))
      .map((line) => ({ ...route, corners: pixelsOf(line, this.frame, route.thin ? beside : 0) })));
    for (const { corners, colour, route, thin } of drawn) {
      if (!this.fade(route) && !this.crowded && !thin) this.strokeCorners(corners, this.colours.casing, width + 2);
      this.strokeCorners(corners, colour, thin ? (beside ? 1.3 : 0.9) : width);
    }
    for (const { line, route } of this.live ? [] : this.detours) {
      this.fade(route);
      // The solid line underneath keeps the dashes apart where the way back runs over the way there.
      this.stroke(line, CAUTION, 3.5);
      this.stroke(line, "#111", 2.2, [4, 7]);
    }
    for (const { corners, colour, route, thin } of this.live ? [] : drawn) {
      if (this.fade(route) || (this.crowded && route !== this.highlighted)) continue;
      const first = thin && beside ? Math.max(10, Math.min(ARROW_GAP, lengthOf(corners)) / 2) : ARROW_GAP / 2;
      for (const [x, y, angle] of along(corners, first, ARROW_GAP)) {
        if (this.isVisible(x, y)) SYMBOLS.arrow(this.context, x, y, angle, colour, thin ? 0.7 : 1);
      }
    }
    this.fade();
  },

  drawRoadRules() {
    for (const line of this.barred) this.stroke(line, this.colours.ink, 1.5, [1, 4]);
    for (const [symbol, colour] of [["closed", ALERT], ["opened", OPEN]]) {
      for (const line of this[symbol]) {
        this.stroke(line, colour, 5);
        this.stroke(line, "#fff", 2, [2, 6]);
        const corners = pixelsOf(line, this.frame);
        const [middle = corners[0]] = along(corners, lengthOf(corners) / 2);
        SYMBOLS[symbol](this.context, middle[0], middle[1]);
      }
    }
  },

  drawPlaces(places) {
    const size = places.length > 3000 ? 2 : this.crowded ? 3 : 5;
    for (const place of places) {
      const [x, y] = this.pixel(place.world);
      this.fade(place.route);
      if (place.changed) SYMBOLS.changed(this.context, x, y, this.crowded ? 8 : 16);
      if (place.road) this.drawSpot(x, y, ...this.pixel(place.road));
      if (place.slices) SYMBOLS.shared(this.context, x, y, place.slices, size + 3);
      else if (place.kind === "stop") disc(this.context, x, y, size - 0.5, place.colour, "#fff", size / 5);
      else if (["point", "idle", "done"].includes(place.kind)) SYMBOLS[place.kind](this.context, x, y, size);
    }
    this.fade();
  },

  // Where stops crowd, those that would hide another's number stay dots until the map is zoomed in.
  drawNumbers(places) {
    const chosen = (place) => this.selected.size < 50 && this.selected.has(place.id);
    const legible = (place) => (place.line ? this.streetWidth() > 3 : !this.crowded);
    const wanted = places.filter((place) => place.number && place.kind === "stop"
      && (chosen(place) || (this.highlighted === null ? legible(place) : place.route === this.highlighted)));
    wanted.sort((a, b) => chosen(b) - chosen(a) || a.number - b.number);
    const take = spacer();
    const numbered = wanted.map((place) => [place, ...(place.line ? this.numberSpot(place) : this.pixel(place.world))])
      .filter(([place, x, y]) => take(x, y, place.line ? STREET_NUMBER_ROOM : NUMBER_ROOM));
    for (const [place, x, y] of numbered.filter(([{ uTurn }]) => uTurn)) {
      // Beside the stop's number or the street's end, on the first side where it hides no number.
      const [atX, atY] = place.corners?.at(-1) ?? [x, y];
      const sides = [[-10, -10], [-10, 10], [10, 10], [10, -10]].map(([dx, dy]) => [atX + dx, atY + dy]);
      const spot = sides.find((side) => take(...side, 13));
      if (spot) SYMBOLS.uTurn(this.context, ...spot, 0.8);
    }
    for (const [place, x, y] of numbered) {
      if (place.halt) SYMBOLS.halt(this.context, x, y, place.colour, 9);
      if (place.slices) SYMBOLS.shared(this.context, x, y, place.slices, 14);
      SYMBOLS.stop(this.context, x, y, place.number, place.colour, place.line ? 7.5 : 9);
    }
  },

  // Where a point meets the road.
  drawSpot(x, y, roadX, roadY) {
    if (Math.hypot(roadX - x, roadY - y) < 7) return;
    outline(this.context, 0, 0, [x, y, roadX, roadY]);
    strokeIn(this.context, this.colours.ink, 1);
    disc(this.context, roadX, roadY, 2.5, this.colours.casing, this.colours.ink, 1.2);
  },

  drawMarks(places) {
    const { ink, casing, accent } = this.colours;
    for (const place of places) {
      const [x, y] = this.pixel(place.world);
      this.fade(place.route);
      if (place.kind === "truck") SYMBOLS.truck(this.context, x + 12, y - 16, place.number);
      else if (YARDS.includes(place.kind)) SYMBOLS[place.kind](this.context, x, y);
      else if (place.kind === "unserved" && (!place.line || this.streetWidth() > 3)) SYMBOLS.unserved(this.context, x, y);
      if (place.name) nameTag(this.context, place.name.replace(/^(.{22}).{2,}/u, "$1…"), x, y + 19, ink, casing, 11);
      if (place.full) SYMBOLS.full(this.context, x + 10, y - 13);
      this.fade();
      if (this.selected.has(place.id) && !place.line) disc(this.context, x, y, 13, "transparent", accent, 3);
    }
  },

  drawDrag() {
    if (!this.drag?.to) return;
    const [x, y] = this.pixel(this.drag.target?.world ?? toWorld(this.drag.to.lng, this.drag.to.lat));
    this.context.setLineDash([3, 5]);
    outline(this.context, 0, 0, [...this.pixel(this.drag.place.world), x, y]);
    strokeIn(this.context, this.colours.ink, 2);
    this.context.setLineDash([]);
    disc(this.context, x, y, this.drag.target ? 14 : 7, "transparent", this.colours.accent, 3);
  },
});
