// Draws recorded pictures. A shape is [tag, attributes, text, children], as in render/web_recording.py.

const SVG = "http://www.w3.org/2000/svg";
const XML = "http://www.w3.org/XML/1998/namespace";
const NUMBERS = /-?\d+(?:\.\d+)?/g;
// The attributes whose numbers may change gradually.
const GRADUAL = new Set([
  "x", "y", "width", "height", "rx", "d", "points",
  "font-size", "stroke-width", "stroke-dasharray", "fill-opacity", "stroke-opacity",
]);

/** The table of shapes, with each child's index replaced by the child. */
function linkedShapes(rows) {
  const shapes = [];
  for (const [tag, attributes, text, children] of rows) {
    shapes.push({ tag, attributes, text, children: children.map((index) => shapes[index]) });
  }
  return shapes;
}

/** The shape at a fraction of the way between two, or null if they differ in more than numbers. */
function between(start, end, fraction) {
  if (start === end) return start;
  if (!haveSameParts(start, end) || start.text !== end.text || start.children.length !== end.children.length) return null;
  const attributes = start.attributes.map(([name, value], index) => [
    name,
    valueBetween(name, value, end.attributes[index][1], fraction),
  ]);
  const children = start.children.map((child, index) => between(child, end.children[index], fraction));
  if (children.includes(null) || attributes.some(([, value]) => value === null)) return null;
  return { ...start, attributes, children };
}

function valueBetween(name, start, end, fraction) {
  if (start === end) return start;
  if (!GRADUAL.has(name) || start.replace(NUMBERS, "0") !== end.replace(NUMBERS, "0")) return null;
  const targets = end.match(NUMBERS);
  return start.replace(NUMBERS, (number) => (number * (1 - fraction) + targets.shift() * fraction).toFixed(2));
}

/** Whether two shapes have the same tag and the same names of attributes. */
function haveSameParts(one, other) {
  return (
    one.tag === other.tag &&
    one.attributes.length === other.attributes.length &&
    one.attributes.every(([name], index) => name === other.attributes[index][0])
  );
}

const shownShapes = new WeakMap();

/** Makes the parent's child elements show these shapes. `prefix` keeps the ids of several pictures apart. */
function draw(parent, shapes, prefix) {
  const elements = [...parent.children];
  for (const surplus of elements.slice(shapes.length)) surplus.remove();
  shapes.forEach((shape, index) => {
    let element = elements[index];
    let shown = element && shownShapes.get(element);
    if (shown === shape) return;
    if (!shown || !haveSameParts(shown, shape)) {
      const created = document.createElementNS(SVG, shape.tag);
      if (element) element.replaceWith(created);
      else parent.append(created);
      element = created;
      shown = null;
    }
    shape.attributes.forEach(([name, value], place) => {
      if (shown?.attributes[place][1] !== value) setAttribute(element, name, value, prefix);
    });
    if (shape.text !== (shown?.text ?? "")) element.textContent = shape.text;
    draw(element, shape.children, prefix);
    shownShapes.set(element, shape);
  });
}

function setAttribute(element, name, value, prefix) {
  if (name === "xml:space") element.setAttributeNS(XML, name, value);
  else if (name === "id") element.id = prefix + value;
  else if (name === "clip-path") element.setAttribute(name, value.replace("#", `#${prefix}`));
  // Browsers need no namespace for a link.
  else element.setAttribute(name.replace("xlink:", ""), value);
}
