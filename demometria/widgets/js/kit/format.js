// Numbers and symbols as the book prints them.

/** A number with fixed decimals, a true minus and grouped thousands; a dash if it is not finite. */
export function format(value, digits = 2) {
  if (!Number.isFinite(value)) return "–";
  const [whole, fraction] = Math.abs(value).toFixed(digits).split(".");
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") : whole;
  const sign = value < 0 && Number(value.toFixed(digits)) !== 0 ? "−" : "";
  return sign + grouped + (fraction ? `.${fraction}` : "");
}

/** A number with as few decimals as six significant digits need. */
export function brief(value) {
  const digits = Math.abs(value).toPrecision(6);
  const decimals = Number(digits).toFixed(10).replace(/0+$/, "").split(".")[1].length;
  return format(value, decimals);
}

/** Fill an HTML or SVG element with text, setting m_x, l_{x+1} and e^{−m} as scripts. */
export function write(element, text) {
  if (element.written === text) return;
  element.written = text;
  const parts = text.split(/([_^](?:\{[^}]*\}|.))/).map((part, index) => {
    if (index % 2 === 0) return part;
    const lowered = part[0] === "_";
    const inSvg = element instanceof SVGElement;
    const tag = inSvg ? "tspan" : lowered ? "sub" : "sup";
    const script = document.createElementNS(element.namespaceURI, tag);
    if (inSvg) script.setAttribute("class", lowered ? "dm-sub" : "dm-sup");
    script.textContent = part.slice(1).replace(/^\{|\}$/g, "");
    return script;
  });
  element.replaceChildren(...parts);
}
