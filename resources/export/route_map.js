// The map of both pages. Lines come as steps of latitude and longitude, in 100,000ths of a degree.
const INK = "#1c2429";

function unpack(steps) {
  const line = [];
  for (let k = 0, lat = 0, lon = 0; k < steps.length; k += 2) line.push([(lat += steps[k]) / 1e5, (lon += steps[k + 1]) / 1e5]);
  return line;
}

// Leaflet parses a string as markup, so a user's text goes in as an element.
function element(tag, words, className = "") {
  return Object.assign(document.createElement(tag), { textContent: words, className });
}

function baseMap({ credit, streets, yards }, options = {}) {
  const map = L.map("map", { preferCanvas: true, maxZoom: 19, zoomSnap: 0.25, attributionControl: false, ...options });
  map.setView(yards[0].at, 15);
  L.control.attribution({ prefix: false }).addAttribution(credit).addTo(map);
  L.polyline(streets.map(unpack), { color: "#c5ccd2", weight: 1.4, interactive: false }).addTo(map);
  for (const yard of yards) {
    L.circleMarker(yard.at, { radius: 6, color: INK, fillOpacity: 1 })
      .bindTooltip(element("span", yard.name), { permanent: true, direction: "top", offset: [0, -4], className: "place" })
      .addTo(map);
  }
  return map;
}

// Where streets are collected, those are thick, the drives thin, and walked dead ends dotted.
function routeLines(moves, color, weight, streets) {
  const looks = { collect: { weight: weight + 1 }, drive: { weight: streets ? weight / 2.5 : weight }, walk: { weight, dashArray: "0.1 7" } };
  const lines = (kind) => moves.filter((move) => move[0] === kind).map((move) => unpack(move[1]));
  return L.featureGroup(Object.keys(looks).map((kind) => L.polyline(lines(kind), { color, ...looks[kind] })));
}

// Arrowheads to the right of the lines, so that a street driven both ways shows both. They suit one view only.
function routeArrows(map, moves) {
  const heads = [];
  const frame = map.getPixelBounds();
  let due = 25;
  for (const [kind, steps] of moves) {
    const points = kind === "walk" ? [] : unpack(steps).map((at) => map.project(at));
    if (kind === "collect") due = Math.min(due, 45);
    for (let k = 1; k < points.length; k++) {
      const length = points[k].distanceTo(points[k - 1]);
      const ahead = points[k].subtract(points[k - 1]).divideBy(length);
      for (; due < length; due += 80) {
        const at = (along, right) => points[k - 1].add(ahead.multiplyBy(due + along)).add([-ahead.y * right, ahead.x * right]);
        if (frame.contains(at(0, 0))) heads.push([[at(6, 3), at(-5, 8), at(-2, 3), at(-5, -2)].map((point) => map.unproject(point))]);
      }
      due -= length;
    }
  }
  return L.polygon(heads, { color: "#fff", weight: 1, fillColor: INK, fillOpacity: 1, fillRule: "nonzero", interactive: false });
}

function badge(at, label, className = "") {
  const iconSize = [Math.max(22, 10 + 7 * label.length), 22];
  return L.marker(at, { icon: L.divIcon({ className: `badge ${className}`, html: element("span", label), iconSize, popupAnchor: [0, -10] }), keyboard: false });
}

// A number that would cover an earlier one shrinks to a dot, until the map is zoomed in.
function thinOut(map, badges) {
  const kept = [];
  for (const each of badges) {
    const at = map.project(each.getLatLng());
    const covers = kept.some((other) => other.distanceTo(at) < 22);
    if (!covers) kept.push(at);
    each.setZIndexOffset(covers ? -1000 : 0).getElement()?.classList.toggle("dot", covers);
  }
}
