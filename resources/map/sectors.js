// Door to door on the scene's canvas: the streets that are collected, their sectors, and one being drawn.
"use strict";

SceneLayer.include({
  streetWidth() {
    return Math.min(6, Math.max(2, 1.3 * (this._map.getZoom() - 12.5)));
  },

  // Where each kerb has its own pass, each lies on its own side.
  cornersOf({ line, kerb }, frame) {
    return pixelsOf(line, frame, kerb ? this.streetWidth() / 2 + 0.5 : 0);
  },

  // A street's number comes early on it, and its arrow late.
  numberSpot({ corners }) {
    const [spot = corners[0]] = along(corners, 0.35 * lengthOf(corners));
    return spot.slice(0, 2);
  },

  drawStreets(streets) {
    const width = this.streetWidth();
    for (const { id, corners, changed } of streets) {
      this.context.globalAlpha = changed ? 1 : 0.3;
      if (changed) this.strokeCorners(corners, CHANGE, width + 6);
      else if (this.selected.has(id)) this.strokeCorners(corners, this.colours.ink, 2 * width + 3);
    }
    for (const { corners, kind, colour, route, walked, kerb } of streets) {
      const own = kerb ? 0.8 * width : width;
      this.fade(route);
      if (kind === "idle") this.strokeCorners(corners, MUTED, own / 2, [2, 5]);
      else if (kind === "unserved") this.strokeCorners(corners, ALERT, own, [own, 2 * own]);
      else this.strokeCorners(corners, kind === "done" ? MUTED : colour, own, walked ? [0.1, 1.6 * own] : []);
    }
    for (const { corners, colour, route, number, walked } of streets) {
      const length = lengthOf(corners);
      if (!number || walked || this.fade(route) || length < 22) continue;
      for (const [x, y, angle] of along(corners, Math.min(0.75 * length, 0.35 * length + 40), ARROW_GAP)) {
        if (this.isVisible(x, y)) SYMBOLS.arrow(this.context, x, y, angle, colour, 0.7 + width / 9);
      }
    }
    this.fade();
  },

  drawSectors() {
    const { ink, casing } = this.colours;
    const take = spacer();
    for (const { name, colour, middle, rings } of this.live ? [] : this.sectors) {
      for (const ring of rings) this.stroke(ring, colour, 1.2, [5, 5]);
      const [x, y] = this.pixel(toWorld(...middle));
      if (take(x / 3, y, 20)) nameTag(this.context, name, x, y, ink, casing, 13);
    }
  },

  drawSketch() {
    if (!this.sketch.length) return;
    const { accent, casing } = this.colours;
    const corners = this.sketch.map(([lon, lat]) => this.pixel(toWorld(lon, lat)));
    const next = this.pointer ? [this.pixel(toWorld(this.pointer.lng, this.pointer.lat))] : [];
    outline(this.context, 0, 0, [...corners, ...next].flat());
    this.context.globalAlpha = 0.15;
    this.context.fillStyle = accent;
    this.context.fill();
    this.fade();
    strokeIn(this.context, accent, 2.5);
    corners.forEach(([x, y], i) => disc(this.context, x, y, i ? 3.5 : 7, casing, accent, 2));
  },
});
