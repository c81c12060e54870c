const map = baseMap(drawing);
L.control.scale({ imperial: false, position: "topright" }).addTo(map);
const arrows = L.layerGroup().addTo(map);

const trips = [...document.querySelectorAll("details.trip")].map((section, index) => {
  const { colour, moves, tasks } = drawing.trips[index];
  const rows = section.querySelectorAll("tr.stop");
  // A popup is a copy of the table's cell, so a name is never parsed as markup.
  const about = (k) => () => {
    const box = document.createElement("div");
    box.append(...rows[k].querySelector(".about").cloneNode(true).childNodes);
    return box;
  };
  const path = routeLines(moves, colour, 4, tasks.some((task) => task[2])).on("click", () => (section.open = true));
  const dots = tasks.flatMap(([, at, street], k) =>
    street ? [] : L.circleMarker(at, { radius: 4, color: "#fff", weight: 1, fillColor: colour, fillOpacity: 1 }).bindPopup(about(k)),
  );
  const badges = tasks.map(([label, at], k) => badge(at, label).bindPopup(about(k)));
  rows.forEach((row, k) =>
    row.querySelector("button").addEventListener("click", () => {
      map.setView(tasks[k][1], Math.max(map.getZoom(), 17), { animate: false });
      badges[k].openPopup();
    }),
  );
  section.addEventListener("toggle", showOpenTrips);
  return { section, moves, drawn: L.featureGroup([path, ...dots]), numbers: L.layerGroup(badges) };
});

// With no trip open the map shows them all; otherwise the open ones, with their numbers and arrows.
function showOpenTrips() {
  const anyOpen = trips.some((trip) => trip.section.open);
  const bounds = L.latLngBounds(anyOpen ? [] : drawing.yards.map((yard) => yard.at));
  for (const { section, drawn, numbers } of trips) {
    section.open ? numbers.addTo(map) : numbers.remove();
    if (section.open || !anyOpen) drawn.addTo(map);
    else drawn.remove();
    if (section.open) numbers.eachLayer((number) => bounds.extend(number.getLatLng()));
    else if (!anyOpen) bounds.extend(drawn.getBounds());
  }
  map.fitBounds(bounds, { padding: [50, 50], maxZoom: 17.5, animate: false });
  fitMarks();
}

function fitMarks() {
  arrows.clearLayers();
  const open = trips.filter((trip) => trip.section.open);
  for (const { moves } of open) arrows.addLayer(routeArrows(map, moves));
  thinOut(map, open.flatMap((trip) => trip.numbers.getLayers()));
}

map.on("moveend", fitMarks);
showOpenTrips();
