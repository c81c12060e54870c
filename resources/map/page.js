// Joins folium's map to the window: `coleta` takes the window's state, and `send` reports events.
"use strict";

function startColeta(map) {
  const streets = new StreetLayer().addTo(map);
  const scene = new SceneLayer().addTo(map);
  const tip = L.DomUtil.create("div", "tip", document.body);
  const legend = L.DomUtil.create("div", "legend", document.body);
  const caption = L.DomUtil.create("div", "caption", document.body);
  let send = () => {};
  let tool = "select";
  let parts = {}; // the scene's caption and legend
  let liveCaption = null;
  let extras = [];
  let tileLayer = null;
  let placed = false; // the map has been told where to look
  let following = false; // the window is moving the map, so it need not be told
  let fitted = null; // the bounds to keep in view until the planner moves the map

  function quietly(move) {
    following = true;
    move();
    following = false;
  }

  function fit(bounds) {
    const clearOfControls = { paddingTopLeft: [36, 24], paddingBottomRight: [24, 64] };
    if (map.getSize().x) map.fitBounds(bounds, { ...clearOfControls, maxZoom: 17, animate: false });
  }

  function showTiles() {
    if (placed && map.getSize().x) tileLayer?.addTo(map);
  }

  function controls(texts) {
    const zoom = L.control.zoom({ zoomInTitle: texts.zoomIn, zoomOutTitle: texts.zoomOut }).addTo(map);
    const all = L.DomUtil.create("a", "fit", zoom.getContainer());
    Object.assign(all, { href: "#", title: texts.fit, role: "button" });
    L.DomEvent.disableClickPropagation(all).on(all, "click", (event) => {
      event.preventDefault();
      if (scene.places.length) fit(scene.places.map((place) => [place.lat, place.lon]));
    });
    const credit = Object.assign(document.createElement("a"), { textContent: texts.credit });
    credit.href = "https://www.openstreetmap.org/copyright";
    return [zoom, L.control.attribution({ prefix: credit.outerHTML }).addTo(map)];
  }

  function legendEntry([symbol, text]) {
    const entry = document.createElement("span");
    const canvas = document.createElement("canvas");
    SYMBOLS[symbol](sharpContext(canvas, 24, 24), 12, 12);
    entry.append(canvas, text);
    return entry;
  }

  function showKey() {
    caption.textContent = liveCaption ?? parts.caption ?? "";
    legend.replaceChildren(...(liveCaption ? [] : parts.legend ?? []).map(legendEntry));
  }

  window.coleta = {
    layer: scene,
    map,
    options({ dark, tiles, font, texts }) {
      document.body.classList.toggle("dark", dark);
      document.body.style.fontFamily = `${JSON.stringify(font)}, sans-serif`;
      extras.forEach((extra) => extra.remove());
      extras = controls(texts);
      // Tiles are asked for only where the map comes to rest, and none ahead of need.
      const sparing = { zIndex: 2, maxZoom: 19, updateWhenIdle: true, className: "tiles" };
      tileLayer = tiles ? L.tileLayer(tiles, sparing) : null;
      if (tileLayer) extras.push(tileLayer);
      showTiles();
      streets.redraw();
      scene.redraw();
    },
    streets: (lines) => streets.setLines(lines),
    scene(next) {
      parts = { caption: next.caption, legend: next.legend };
      scene.setScene(next);
      showKey();
    },
    live(plan) {
      liveCaption = plan?.caption;
      scene.setLive(plan?.routes);
      showKey();
    },
    barred(lines) {
      scene.barred = lines.map((line) => worldLine(line));
      scene.redraw();
    },
    sketch(corners) {
      scene.sketch = corners;
      scene.redraw();
    },
    view({ bounds, centre, zoom }) {
      fitted = bounds;
      quietly(() => (bounds ? fit(bounds) : centre && map.setView(centre, zoom, { animate: false })));
      placed ||= Boolean(bounds || centre);
      showTiles();
    },
    selection({ ids, reveal }) {
      scene.selected = new Set(ids);
      const first = reveal && ids.length < 50 && scene.places.find((place) => place.id === ids[0]);
      if (first && map.getSize().x) map.panInside([first.lat, first.lon], { padding: [24, 24], animate: false });
      scene.redraw();
    },
    waiting: (waiting) => document.body.classList.toggle("waiting", waiting),
    highlight(route) {
      scene.highlighted = route;
      scene.redraw();
    },
    tool(name) {
      tool = name;
      document.body.dataset.tool = name;
    },
  };

  function spot({ lat, lng }) {
    return [lat, L.Util.wrapNum(lng, [-180, 180], true)].map((degrees) => L.Util.formatNum(degrees, 7));
  }

  function showTip(place, { x, y }) {
    document.body.classList.toggle("on-place", Boolean(place));
    tip.textContent = place?.tip ?? "";
    tip.style.left = `${Math.max(4, Math.min(x + 14, innerWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${y + 18 + tip.offsetHeight > innerHeight ? y - 12 - tip.offsetHeight : y + 18}px`;
  }

  // A press on a place that can be dragged never reaches Leaflet, which would pan the map.
  function press(event) {
    if (event.button !== 0 || event.target.closest(".leaflet-control")) return;
    const place = scene.placeAt(map.mouseEventToLatLng(event));
    // Streets cover the map, so only one that is selected is dragged; a press on any other pans.
    const isStop = place?.kind === "stop" && (!place.line || (scene.selected.size === 1 && scene.selected.has(place.id)));
    if (tool === "move" ? place && !place.line && place.kind !== "truck" : tool === "reorder" && isStop) {
      scene.drag = { place, from: map.mouseEventToContainerPoint(event) };
      event.stopPropagation();
    }
  }

  function hover(event) {
    const [latlng, pixel] = [map.mouseEventToLatLng(event), map.mouseEventToContainerPoint(event)];
    const { drag } = scene;
    if (drag && (drag.to || pixel.distanceTo(drag.from) > 6)) {
      drag.to = latlng;
      const takes = (place) => place !== drag.place && place.kind === "stop";
      drag.target = tool === "reorder" ? scene.placeAt(latlng, takes) : null;
      scene.redraw();
    }
    scene.pointer = latlng;
    if (scene.sketch.length) scene.redraw();
    showTip(drag?.to ? drag.target : tool !== "draw" && scene.placeAt(latlng), pixel);
  }

  function release() {
    const { place, to, target } = scene.drag ?? {};
    if (target) send("place_dropped", place.id, target.id);
    else if (to && tool === "move") send("place_moved", place.id, ...spot(to));
    // The click that ends a drag comes first, and is ignored.
    setTimeout(() => {
      scene.drag = null;
      if (to) scene.redraw();
    });
  }

  // A click on the first corner or the last, as a double click's second is, closes the ring.
  function drawCorner(latlng) {
    const here = map.latLngToContainerPoint(latlng);
    const isHere = ([lon, lat]) => map.latLngToContainerPoint([lat, lon]).distanceTo(here) < 9;
    const { sketch } = scene;
    if (!sketch.length || !(isHere(sketch[0]) || isHere(sketch.at(-1)))) {
      sketch.push(spot(latlng).reverse());
      send("clicked", ...spot(latlng));
    } else if (sketch.length > 2) send("sketch_closed");
  }

  function click(latlng, adding) {
    const place = tool !== "pick" && scene.placeAt(latlng, ({ kind }) => kind !== "truck");
    if (tool === "draw") drawCorner(latlng);
    else if (place) send(adding ? "place_toggled" : "place_clicked", place.id);
    else send("clicked", ...spot(latlng));
  }

  map.setMaxZoom(19).attributionControl.remove();
  map.doubleClickZoom.disable();
  map.getContainer().addEventListener("mousedown", press, true);
  // Leaflet takes the focus by script, so the browser cannot tell a click from the keyboard.
  document.addEventListener("mousedown", () => document.body.classList.add("by-mouse"), true);
  document.addEventListener("keyup", ({ key }) => {
    if (!["Shift", "Control", "Meta", "Alt"].includes(key)) document.body.classList.remove("by-mouse");
  }, true);
  document.addEventListener("mousemove", hover);
  document.addEventListener("mouseup", release);
  document.documentElement.addEventListener("mouseleave", () => showTip(null, { x: 0, y: 0 }));
  map.on("click", ({ latlng, originalEvent: { shiftKey, ctrlKey, metaKey } }) => {
    if (!scene.drag?.to) click(latlng, shiftKey || ctrlKey || metaKey);
  });
  map.on("keydown", ({ originalEvent: { key, shiftKey, target } }) => {
    if (key === " " && target === map.getContainer()) click(map.getCenter(), shiftKey);
    if (key === "Enter" && tool === "draw") send("sketch_closed");
    if (key === "Backspace" && tool === "draw") send("menu_asked", ...spot(map.getCenter()), "");
  });
  map.on("dblclick", ({ latlng }) => {
    if (tool === "pick" || tool === "draw") return;
    const place = scene.placeAt(latlng);
    if (place) send("place_opened", place.id);
    else map.setZoomAround(latlng, map.getZoom() + 1);
  });
  map.on("contextmenu", ({ latlng }) => send("menu_asked", ...spot(latlng), scene.placeAt(latlng, ({ kind }) => kind !== "truck")?.id ?? ""));
  map.on("move", () => {
    if (following) return;
    fitted = null;
    placed = true;
    showTiles();
    send("view_moved", map.getCenter().lat, map.getCenter().lng, map.getZoom());
  });
  new ResizeObserver(() => quietly(() => {
    map.invalidateSize({ animate: false });
    if (fitted) fit(fitted);
    showTiles();
  })).observe(map.getContainer());

  new QWebChannel(qt.webChannelTransport, ({ objects }) => {
    send = (...message) => objects.bridge.send(JSON.stringify(message));
    send("ready");
  });
}
