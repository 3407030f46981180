// Draws the rose or the histogram that windcore/figures/glance.py describes. Each drawing returns
// its shapes, with the words that the pointer shows over them.

const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
const LEGEND_PX = 90;
const ROW_PX = 20;
const MARGIN = { left: 56, right: 12, top: 10, bottom: 46 };

function drawLegend({ pen, ink }, entries, left, top) {
  pen.textAlign = "left";
  entries.forEach(({ name, colour, thickness = 12 }, row) => {
    const level = top + row * ROW_PX;
    pen.fillStyle = colour ?? "transparent";
    pen.fillRect(left, level - thickness / 2, 16, thickness);
    pen.fillStyle = ink;
    pen.fillText(name, colour ? left + 22 : left, level);
  });
}

function drawRose(sheet, { radial, bands, petals, legend }) {
  const { pen, width, height, ink } = sheet;
  const radius = Math.max(Math.min(width - LEGEND_PX - 20, height) / 2 - 24, 1);
  const [x, y, reach] = [(width - LEGEND_PX) / 2, height / 2, scale(radial, 0, radius)];
  const angle = (bearing) => ((bearing - 90) * Math.PI) / 180;
  const at = (bearing, far) => [x + far * Math.cos(angle(bearing)), y + far * Math.sin(angle(bearing))];
  const rings = radial.ticks.filter(([share]) => share > 0);

  Object.assign(pen, { strokeStyle: GRID, lineWidth: 1, fillStyle: ink, textAlign: "center" });
  const grid = new Path2D();
  for (const far of rings.map(([share]) => reach(share))) {
    grid.moveTo(x + far, y);
    grid.arc(x, y, far, 0, 2 * Math.PI);
  }
  COMPASS.forEach((name, i) => {
    grid.moveTo(x, y);
    grid.lineTo(...at(45 * i, radius));
    pen.fillText(name, ...at(45 * i, radius + 13));
  });
  pen.stroke(grid);

  const shapes = petals.flatMap(({ name, bearings, shares }) => {
    const [from, to] = bearings.map(angle);
    let total = 0;
    return shares.map((share, band) => {
      const path = new Path2D();
      path.arc(x, y, reach(total), to, from, true);
      total += share;
      path.arc(x, y, reach(total), from, to);
      pen.fillStyle = bands[band].colour;
      pen.fill(path);
      return { path, words: `${name}, ${bands[band].name} m/s: ${share.toFixed(1)} %` };
    });
  });
  pen.fillStyle = ink;
  for (const [share, label] of rings) pen.fillText(`${label} %`, ...at(22.5, reach(share)));
  const entries = [...legend.map((name) => ({ name })), ...[...bands].reverse()];
  drawLegend(sheet, entries, x + radius + 44, y - (ROW_PX * (entries.length - 1)) / 2);
  return shapes;
}

function drawHistogram(sheet, scene) {
  const { pen, width, height } = sheet;
  const { bars, curve } = scene;
  const area = { ...MARGIN, right: width - MARGIN.right, bottom: height - MARGIN.bottom };
  const [x, y] = [scale(scene.x, area.left, area.right), scale(scene.y, area.bottom, area.top)];
  drawAxes(sheet, scene, area, x, y, MARGIN.left);
  pen.fillStyle = bars.colour;
  const shapes = bars.heights.map((share, i) => {
    const [low, high] = bars.edges.slice(i, i + 2);
    pen.fillRect(x(low), y(share), Math.max(x(high) - x(low) - 1, 1), y(0) - y(share));
    const path = new Path2D();
    path.rect(x(low), area.top, x(high) - x(low), area.bottom - area.top);
    return { path, words: `${low} to ${high} m/s: ${share.toFixed(2)} % per m/s` };
  });
  Object.assign(pen, { strokeStyle: curve.colour, lineWidth: curve.thickness });
  pen.beginPath();
  curve.y.forEach((share, i) => pen.lineTo(x(curve.x[i]), y(share)));
  pen.stroke();
  drawLegend(sheet, [bars, curve], area.right - pen.measureText(curve.name).width - 24, area.top + 10);
  return shapes;
}

function start(root) {
  const [canvas, readout] = ["canvas", ".readout"].map((part) => root.querySelector(part));
  let scene, shapes;
  const paint = (sheet) => (scene.petals ? drawRose : drawHistogram)(sheet, scene);
  const draw = () => (shapes = paint(sheetOn(canvas)));

  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const [pen, ratio] = [canvas.getContext("2d"), canvas.width / canvas.clientWidth];
    const shape = shapes.find(({ path }) => pen.isPointInPath(path, offsetX * ratio, offsetY * ratio));
    Object.assign(readout, { hidden: !shape, textContent: shape?.words ?? "" });
    Object.assign(readout.style, { left: `${offsetX}px`, top: `${offsetY}px` });
  };
  canvas.onpointerleave = () => (readout.hidden = true);
  root.querySelector(".save").onclick = () =>
    savePng(canvas, `${scene.name.toLowerCase().replaceAll(" ", "-")}.png`, paint);
  keepDrawn(canvas, draw);

  return (next) => {
    scene = next;
    draw();
    canvas.setAttribute("aria-label", scene.name);
  };
}

export default component(start);
