// Pages are built from nodes and never from markup, so users' text stays text.

export const byId = id => document.getElementById(id);

/** An element with the given properties; children that are null or false are left out. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(child => child != null && child !== false));
  return node;
}

export const pill = status => element('span', { className: `pill ${status}` }, status);

/** A bar whose style sheet shows a share between 0 and 1. */
export function gauge(className, share) {
  const node = element('div', { className });
  node.style.setProperty('--share', Math.min(1, share));
  return node;
}

const shown = new WeakMap();

/** Rebuilds the children only if the data changed, which keeps selections and focus through an update. */
export function fill(node, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(node) !== key) {
    shown.set(node, key);
    node.replaceChildren(...build(data).filter(Boolean));
  }
}

/** A row of buttons of which one is pressed. */
export function offer(node, labels, chosen, onChoose) {
  fill(node, labels, () => labels.map(label => element('button', { type: 'button' }, label)));
  for (const button of node.children) {
    button.ariaPressed = String(button.textContent === chosen);
    button.onclick = () => onChoose(button.textContent);
  }
}
