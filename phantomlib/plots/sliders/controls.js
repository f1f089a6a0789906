// The frame of a board, and its controls. They are the browser's own, which every device can work.

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const fixed = (value, digits) =>
  value
    .toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits })
    .replace("-", "−");

// JupyterLab would take the arrow keys, and a stray letter could delete the cell. So it gets only
// chords such as Ctrl+S and Shift+Enter. It listens on the document, and the window hears a key first.
function shareKeys(host) {
  const decide = ({ key, ctrlKey, metaKey, shiftKey, altKey }) => {
    const chord = ctrlKey || metaKey || (key === "Enter" && (shiftKey || altKey));
    host.toggleAttribute("data-lm-suppress-shortcuts", !chord);
  };
  host.addEventListener("focusin", () => window.addEventListener("keydown", decide, true));
  host.addEventListener("focusout", () => window.removeEventListener("keydown", decide, true));
}

// The board lives in a shadow root, out of reach of the page's styles. It hides the still picture.
function mount(host, board) {
  if (host.shadowRoot) return;
  if (!Bokeh?.Plotting) return; // the picture stays
  const root = host.attachShadow({ mode: "open" });
  shareKeys(host);
  element(root, "style", { textContent: STYLE });
  for (const [name, colour] of Object.entries(COLOURS)) host.style.setProperty(`--${name}`, colour);
  board(element(root, "div", { className: "board" }), NUMBERS);
}

function slider(parent, label, digits, onMove) {
  const row = element(parent, "div", { className: "row" });
  element(row, "span", { textContent: label });
  const input = element(row, "input", { type: "range", ariaLabel: label });
  const readout = element(row, "span", { className: "readout" });
  const show = (value) => (input.ariaValueText = readout.textContent = fixed(value, digits));
  input.addEventListener("input", () => {
    show(input.valueAsNumber);
    onMove(input.valueAsNumber);
  });
  return {
    input,
    // The browser rounds the thumb to its step, but the readout has the value itself.
    set(value, range = {}) {
      Object.assign(input, range, { value });
      show(value);
    },
  };
}

// A slider for each label, over the settings that the library has computed. Draws once at the start.
function sliders(parent, labels, settings, draw) {
  const state = {};
  for (const [name, label] of Object.entries(labels)) {
    const [values, start] = settings[name], step = values[1] - values[0];
    const move = (value) => draw(Object.assign(state, { [name]: value }));
    state[name] = start;
    slider(parent, label, step < 1 ? 1 : 0, move)
      .set(start, { min: values[0], max: values.at(-1), step });
  }
  draw(state);
}

function choice(parent, label, options, onChange) {
  const select = element(element(parent, "label", { textContent: label }), "select");
  select.ariaLabel = label;
  for (const textContent of options) element(select, "option", { textContent });
  select.addEventListener("change", onChange);
  return select;
}

// A grip over a point of a chart. `onGrab` returns the function that is told how far, in the
// chart's units, the pointer has risen. The keyboard has the sliders instead.
function grip(chart, onGrab) {
  const handle = element(chart.box, "div", { className: "grip" });
  let point, view;
  const place = () => {
    if (!view || !point) return;
    handle.style.left = `${view.frame.x_scale.compute(point[0])}px`;
    handle.style.top = `${view.frame.y_scale.compute(point[1])}px`;
  };
  chart.view.then((ready) => {
    (view = ready).repainted.connect(place);
    place();
  });
  handle.onpointerdown = (down) => {
    down.preventDefault();
    handle.setPointerCapture(down.pointerId);
    const scale = view.frame.y_scale, perPixel = scale.invert(1) - scale.invert(0);
    const onDrag = onGrab();
    handle.onpointermove = (move) => onDrag((move.clientY - down.clientY) * perPixel);
  };
  handle.onlostpointercapture = () => (handle.onpointermove = null);
  return (to) => {
    point = to;
    handle.hidden = !to;
    place();
  };
}
