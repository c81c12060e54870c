const $ = (id) => document.getElementById(id);
const { items, texts } = day;
const DOUBLE_TAP_MS = 350;

// The log holds the driver's answers in order: { item, when }, with `missed` and `reason` for a stop that was
// not collected, `weight` for an unloading, and `early` for one that a full truck made before that item.
let state = restored();
let lastTap = 0;

// Some phones give a page from a chat no storage. The browser's history still survives a reload.
function restored() {
  let stored = null;
  try {
    stored = JSON.parse(localStorage.getItem(day.key));
  } catch {}
  const kept = [history.state, stored].filter((each) => each?.key === day.key).sort((a, b) => b.changed - a.changed);
  return kept[0] ?? { key: day.key, log: [], chosen: null, changed: 0 };
}

function keep() {
  state.changed = Date.now();
  try {
    history.replaceState(state, "");
  } catch {}
  try {
    localStorage.setItem(day.key, JSON.stringify(state));
  } catch {
    $("forgetful").hidden = false;
  }
  show();
}

const answerTo = (index) => state.log.find((entry) => entry.item === index && !entry.early);

// The item picked from the list, or else the first that is open from the last answer on, or else any.
function next() {
  if (state.chosen !== null) return state.chosen;
  const answered = new Set(state.log.filter((entry) => !entry.early).map((entry) => entry.item));
  const from = state.log[state.log.length - 1]?.item ?? 0;
  const onward = items.findIndex((_, index) => index >= from && !answered.has(index));
  return onward >= 0 ? onward : items.findIndex((_, index) => !answered.has(index));
}

function answer(details) {
  const entry = { item: next(), when: stamp(), ...details };
  const earlier = details.early ? -1 : state.log.indexOf(answerTo(entry.item));
  // A corrected answer keeps its place. A stop that is collected after all goes into the load now aboard.
  if (earlier < 0) state.log.push(entry);
  else if (state.log[earlier].missed && !entry.missed) state.log.push(entry), state.log.splice(earlier, 1);
  else state.log[earlier] = entry;
  state.chosen = details.early ? state.chosen : null;
  document.querySelector("dialog[open]")?.close();
  keep();
}

function stamp() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

function show() {
  const index = next();
  const item = items[index] ?? { ...day.home, label: "✓", title: texts.finished, where: day.home?.title, time: "" };
  const kind = index < 0 ? "end" : item.stops ? "stop" : "site";
  for (const id of ["label", "title", "where", "notes", "flags", "turns", "pause"]) $(id).textContent = item[id] ?? "";
  $("progress").textContent = [day.trips[item.trip], item.time].filter(Boolean).join(" · ");
  for (const button of document.querySelectorAll("[data-for]")) button.hidden = button.dataset.for !== kind;
  for (const button of document.querySelectorAll(".send, #save, #undo")) button.disabled = !state.log.length;
  $("navigate").hidden = !item.link;
  $("navigate").href = item.link ?? "";
  $("card").scrollTop = $("turns").scrollTop = 0;
  draw(item);
}

function draw(item) {
  const trip = items.filter((each) => each.trip === (item.trip ?? items[items.length - 1].trip));
  const moves = item.moves ?? [];
  const streets = trip.some((each) => each.moves.some(([kind]) => kind !== "drive"));
  route.clearLayers();
  const whole = routeLines(trip.flatMap((each) => each.moves), "#8fb4cc", 3, streets).addTo(route);
  const ahead = routeLines(moves, "#d55e00", 6, streets).addTo(route);
  const place = Math.max(trip.indexOf(item), 0);
  const badges = [...trip.slice(place), ...trip.slice(0, place)].filter((each) => each.stops).map((each) => {
    const look = each === item ? "next" : answerTo(items.indexOf(each)) ? "past" : "";
    return badge(each.marker, each.label, look).addTo(route);
  });
  const all = whole.getBounds().extend(trip.map((each) => each.marker));
  shown = { moves, badges, all, near: item.marker ? ahead.getBounds().extend(item.marker) : all, wide: false };
  frame();
}

function frame() {
  map.invalidateSize();
  map.fitBounds(shown.wide ? shown.all : shown.near, { paddingTopLeft: [28, 34], paddingBottomRight: [66, 28], maxZoom: 17, animate: false });
  fitMarks();
}

function fitMarks() {
  arrows.clearLayers().addLayer(routeArrows(map, shown.moves));
  thinOut(map, shown.badges);
}

function askReason() {
  const boxes = items[next()].bins.map((name) => {
    const line = element("label", name);
    line.prepend(Object.assign(document.createElement("input"), { type: "checkbox", checked: true }));
    return line;
  });
  $("bins").replaceChildren(...boxes);
  $("reason").value = "";
  $("reasons").showModal();
}

function miss(reason) {
  const boxes = $("bins").querySelectorAll("input");
  const missed = items[next()].stops.flatMap((_, k) => (boxes[k]?.checked === false ? [] : k));
  answer(missed.length ? { missed, reason } : {});
}

function askWeight(early) {
  const site = day.sites[items[next()].site];
  $("site").textContent = site.title;
  $("to-site").href = site.link;
  $("detour").hidden = !early;
  $("bad-weight").hidden = true;
  $("weight").value = early ? "" : (answerTo(next())?.weight ?? "");
  $("weighing").showModal();
}

// Whole kg, with or without a mark between the thousands. "8,2" is more likely tonnes, and is refused.
function weigh() {
  const typed = $("weight").value.trim();
  const weight = /^(\d+|\d{1,3}[., ]\d{3})$/.test(typed) ? Number(typed.replace(/\D/, "")) : NaN;
  if (typed && !(weight >= 30 && weight <= day.heaviest)) $("bad-weight").hidden = false;
  else answer({ weight: typed ? weight : null, early: !$("detour").hidden });
}

function showList() {
  const current = next();
  const rows = items.flatMap((item, index) => {
    const entry = answerTo(index);
    const row = element("button", "", index === current ? "next" : entry ? "past" : "");
    const status = !entry ? item.time : entry.missed ? `✗ ${entry.reason}` : `✓ ${entry.weight ? `${entry.weight} kg` : ""}`;
    row.append(element("b", item.label), element("span", item.title), element("i", status));
    row.onclick = () => {
      state.chosen = index;
      $("list").close();
      keep();
    };
    return item.trip === items[index - 1]?.trip ? row : [element("h2", day.trips[item.trip]), row];
  });
  $("items").replaceChildren(...rows);
  $("list").showModal();
  $("items").querySelector(".next")?.scrollIntoView({ block: "center" });
}

// Plain text, because phones share only a few kinds of file, and JSON is not one of them.
function report() {
  let at;
  const log = state.log.flatMap(({ item: index, weight, missed = [], reason }) => {
    const { trip, stops, site, end } = items[index];
    at = weight === undefined ? end : day.sites[site].marker;
    if (weight !== undefined) return { trip, site: day.sites[site].id, at, weight };
    return stops.map((stop, k) => ({ trip, ...stop, ...(missed.includes(k) && { reason }) }));
  });
  const begun = state.log[0].when.slice(0, 10);
  const content = JSON.stringify({ ...day.file, begun, saved: stamp(), at, log });
  return new File([content], `coleta-${day.file.date ?? begun}-truck-${day.file.truck}.txt`, { type: "text/plain" });
}

function save() {
  const file = report();
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name }).click();
  $("file-name").textContent = file.name;
  $("list").close();
  $("saved").showModal();
}

function send() {
  const files = [report()];
  if (navigator.canShare?.({ files })) navigator.share({ files }).catch((error) => error.name === "AbortError" || save());
  else save();
}

function submitted(action) {
  return (event) => {
    event.preventDefault();
    action();
  };
}

$("plain").remove();
document.querySelector("main").hidden = false;
const map = baseMap(day.map, { zoomControl: false });
const route = L.layerGroup().addTo(map);
const arrows = L.layerGroup().addTo(map);
let shown = { moves: [], badges: [] };
map.on("moveend", fitMarks);

$("done").onclick = () => {
  if (Date.now() - lastTap > DOUBLE_TAP_MS) answer({});
  lastTap = Date.now();
};
$("undo").onclick = () => {
  state.chosen = state.log.pop().item;
  keep();
};
$("whole").onclick = () => {
  shown.wide = !shown.wide;
  frame();
};
$("restart").onclick = () => {
  if (!confirm(texts.sure)) return;
  Object.assign(state, { log: [], chosen: null });
  $("list").close();
  keep();
};
$("cannot").onclick = askReason;
$("full").onclick = () => askWeight(true);
$("unload").onclick = () => askWeight(false);
$("open-list").onclick = showList;
$("save").onclick = save;
$("other").onsubmit = submitted(() => miss($("reason").value));
$("ticket").onsubmit = submitted(weigh);
for (const button of document.querySelectorAll(".reason")) button.onclick = () => miss(button.textContent);
for (const button of document.querySelectorAll(".send")) button.onclick = send;
for (const button of document.querySelectorAll(".close")) button.onclick = () => button.closest("dialog").close();
keep();
