// Sorts the tables, and ties their rows to the shapes of a map or a profile. Text only ever moves as text.
"use strict";

function makeButton(cell, action) {
  const button = document.createElement("button");
  button.append(...cell.childNodes);
  button.addEventListener("click", action);
  cell.append(button);
  return button;
}

function makeSortable(table) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => makeButton(heading, () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = (a, b) => {
      // Blanks go last either way.
      if (!a.textContent || !b.textContent) return !a.textContent - !b.textContent;
      if ("value" in a.dataset) return sign * (a.dataset.value - b.dataset.value);
      return sign * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    };
    const body = table.tBodies[0];
    body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column])));
  }));
}

// Marks the row of a rank, and returns an element that tells what is in it.
function choose(table, rank) {
  const told = document.createElement("div");
  for (const row of table ? table.tBodies[0].rows : []) {
    if (!row.classList.toggle("chosen", row.dataset.rank === String(rank))) continue;
    table.parentElement.scrollTop = row.offsetTop - 2 * table.tHead.offsetHeight;
    [...row.cells].forEach((cell, column) => {
      if (!cell.textContent) return;
      const line = told.appendChild(document.createElement("div"));
      line.textContent = `${table.tHead.rows[0].cells[column].textContent}: ${cell.textContent}`;
    });
  }
  return told;
}

// These two return a function for each rank that they draw, which shows it.
function showProfile(viewer, table) {
  const shows = new Map();
  const spans = [...viewer.querySelectorAll(".span")];
  for (const span of spans) {
    const show = () => {
      spans.forEach((other) => other.classList.toggle("chosen", other === span));
      viewer.querySelector(".told").replaceChildren(choose(table, span.dataset.rank));
    };
    span.addEventListener("click", show);
    shows.set(span.dataset.rank, show);
  }
  return shows;
}

function showMap(box, table) {
  const { size, metres, shapes, labels } = JSON.parse(box.dataset.map);
  const backdrop = box.querySelector("img");
  backdrop.remove();
  box.style.aspectRatio = size[1] / size[0];
  box.style.width = "100%";
  const bounds = [[0, 0], size];
  const crs = L.extend({}, L.CRS.Simple, { distance: (a, b) => metres * Math.hypot(a.lat - b.lat, a.lng - b.lng) });
  // One finger or the wheel must still scroll the page.
  const map = L.map(box, {
    crs, minZoom: -8, maxZoom: -1, zoomSnap: 0, scrollWheelZoom: false, dragging: !L.Browser.mobile, attributionControl: false,
  });
  map.fitBounds(bounds).setMinZoom(map.getZoom() - 1);
  L.imageOverlay(backdrop.src, bounds, { alt: backdrop.alt }).addTo(map);
  if (metres > 0) L.control.scale({ imperial: false }).addTo(map);

  const shows = new Map();
  const draw = (shape, style) => (shape.isArea ? L.polygon : L.polyline)(shape.paths, style).addTo(map);
  for (const shape of shapes) draw(shape, { color: "#fff", weight: shape.isArea ? 5 : 9, fill: false, interactive: false });
  for (const shape of shapes) {
    const drawn = draw(shape, {
      color: shape.isInner ? "#5c1a70" : "#c24e00", dashArray: shape.isInner ? "6 5" : null, weight: shape.isArea ? 2.5 : 6, fillOpacity: 0.05,
    });
    drawn.bindPopup(() => choose(table, shape.rank));
    for (const { rank, at } of labels.filter((label) => label.rank === shape.rank)) {
      const icon = L.divIcon({ className: "rank", html: String(rank), iconSize: [22, 22], iconAnchor: [-2, 24] });
      L.marker(at, { icon, title: `Rank ${rank}` }).bindPopup(() => choose(table, rank)).addTo(map);
    }
    shows.set(String(shape.rank), () => {
      map.fitBounds(drawn.getBounds().pad(1), { maxZoom: map.getMinZoom() + 3, animate: false });
      drawn.openPopup();
    });
  }
  return shows;
}

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((more) => { more.open = true; }));
document.querySelectorAll("table").forEach(makeSortable);
for (const viewer of document.querySelectorAll(".viewer")) {
  const table = document.querySelector(`table[data-viewer="${viewer.id}"]`);
  const box = viewer.querySelector(".map");
  const shows = box ? showMap(box, table) : showProfile(viewer, table);
  for (const row of table ? table.tBodies[0].rows : []) {
    const show = shows.get(row.dataset.rank);
    if (!show) continue;
    makeButton(row.cells[0], () => {
      show();
      viewer.scrollIntoView({ block: "nearest" });
    }).title = "Show it";
  }
}
