// What the views that draw on a canvas share. It is put in front of each one's own script.

const USUAL_FONT_PX = 15;
const LABEL_PX = 14;
const GRID = "rgba(128, 138, 148, 0.25)";
const PNG_SHARPNESS = 2; // As for the Plotly charts.

// From an axis's values to pixels.
function scale(axis, from, to) {
  const along = axis.log ? Math.log10 : (value) => value;
  const [low, high] = axis.range.map(along);
  return (value) => from + ((along(value) - low) / (high - low)) * (to - from);
}

// All is drawn larger where the page's type is, as in a presentation.
function typeZoom() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize) / USUAL_FONT_PX;
}

// A blank sheet on a canvas, with the size, type and colours that `shown` has on the page.
function sheetOn(canvas, shown = canvas, sharpness = devicePixelRatio, headroom = 0) {
  const [zoom, style] = [typeZoom(), getComputedStyle(shown)];
  const [width, height] = [shown.clientWidth / zoom, shown.clientHeight / zoom];
  const ratio = zoom * sharpness;
  const [columns, rows] = [width * ratio, (height + headroom) * ratio].map(Math.round);
  if (canvas.width !== columns || canvas.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, headroom * ratio);
  pen.fillStyle = style.getPropertyValue("--st-background-color");
  pen.fillRect(0, -headroom, width + 1, height + headroom + 1);
  Object.assign(pen, { font: `13px ${style.fontFamily}`, textBaseline: "middle" });
  return { pen, width, height, ink: style.color };
}

// Download what `paint` draws on a sheet, with `headroom` more pixels above it.
function savePng(shown, name, paint, headroom = 0) {
  const canvas = document.createElement("canvas");
  paint(sheetOn(canvas, shown, PNG_SHARPNESS, headroom));
  Object.assign(document.createElement("a"), { href: canvas.toDataURL(), download: name }).click();
}

// Draw again in a new size, font or theme. The end of a transition is the only sign of a new colour.
function keepDrawn(canvas, draw) {
  new ResizeObserver(draw).observe(canvas);
  if (document.fonts.status === "loading") document.fonts.ready.then(draw);
  Object.assign(canvas.style, { color: "var(--st-text-color)", transition: "color 1ms" });
  canvas.ontransitionend = draw;
}

// Horizontal grid lines, with their labels to the left of an area.
function drawGrid({ pen, ink }, axis, area, y) {
  Object.assign(pen, { fillStyle: ink, strokeStyle: GRID, lineWidth: 1, textAlign: "right" });
  const [first, second] = axis.ticks.map(([value]) => y(value));
  const every = Math.ceil(LABEL_PX / Math.abs(second - first)) || 1; // So that no two labels touch.
  for (const [value, label] of axis.ticks.filter((_, i) => i % every === 0)) {
    pen.strokeRect(area.left, Math.round(y(value)) + 0.5, area.right - area.left, 0);
    pen.fillText(label, area.left - 5, y(value));
  }
}

function drawUpright(pen, text, x, y) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(-Math.PI / 2);
  pen.textAlign = "center";
  pen.fillText(text, 0, 0);
  pen.restore();
}

// The grid, the labels and both titles of a panel that has `margin` pixels to its left.
function drawAxes(sheet, panel, area, x, y, margin) {
  const { pen } = sheet;
  drawGrid(sheet, panel.y, area, y);
  pen.textAlign = "center";
  for (const [value, label] of panel.x.ticks) pen.fillText(label, x(value), area.bottom + 12);
  pen.fillText(panel.x.title, (area.left + area.right) / 2, area.bottom + 29);
  drawUpright(pen, panel.y.title, area.left - margin + 8, (area.top + area.bottom) / 2);
}

// A component that calls `start(root)` once, and then what that returns with each new scene.
function component(start) {
  const views = new WeakMap();
  return ({ data, parentElement, setTriggerValue }) => {
    const canvas = parentElement.querySelector("canvas");
    if (!views.has(canvas)) views.set(canvas, start(parentElement));
    views.get(canvas)(JSON.parse(new TextDecoder().decode(data)), setTriggerValue);
  };
}
