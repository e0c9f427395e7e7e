// SPDX-License-Identifier: GPL-2.0-or-later
// Builds the page from nodes, never from markup, so that people's text stays text.

import { t } from './language.js';

/** @typedef {Node | string | false | null} Child */
/** @typedef {Record<string, string | number | boolean>} Attributes */

const ICONS = {
	status: 'M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18M8 12.5l3 3 5-6.5',
	alarm: 'M4 17h16l-2-3v-4a6 6 0 0 0-12 0v4zM10 20.5h4',
	tune: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5',
	signals: 'M2 13h4l3-8 5 15 3-7h5',
	setup: 'M4 6l1.5 1.5L8 5M4 12l1.5 1.5L8 11M4 18l1.5 1.5L8 17M12 6h8M12 12h8M12 18h8',
	phrases: 'M4 5h16v11H11l-4 4v-4H4z',
	recordings: 'M12 3a9 9 0 1 0 0 18a9 9 0 0 0 0-18M12 10a2 2 0 1 0 0 4a2 2 0 0 0 0-4',
	good: 'M5 12.5l5 5 9-11',
	warn: 'M12 5v9M12 18.5v.5',
	bad: 'M6 6l12 12M18 6L6 18',
	idle: 'M7 12h10',
	paused: 'M9 6v12M15 6v12',
	up: 'M12 19V5M6 11l6-6 6 6',
	down: 'M12 5v14M6 13l6 6 6-6',
	remove: 'M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13',
};

/** @param {Child[]} children */
function present(children) {
	return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * @template {Element} E
 * @param {E} node
 * @param {Attributes} attributes those that are false are left out
 * @param {Child[]} children
 */
function build(node, attributes, children) {
	for (const [name, value] of Object.entries(attributes)) {
		if (value !== false)
			node.setAttribute(name, value === true ? '' : String(value));
	}
	node.append(...present(children));
	return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
	return build(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes, ...children) {
	return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {keyof ICONS} name */
export function icon(name) {
	return svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' },
		svg('path', { d: ICONS[name] }));
}

/**
 * @param {Element} node
 * @param {Child[]} children
 */
export function fill(node, ...children) {
	node.replaceChildren(...present(children));
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Rebuilds a node only when what it shows has changed, which keeps focus and spares screen readers.
 * @param {Element} node
 * @param {unknown} state
 * @param {() => Child[]} make
 */
export function refresh(node, state, make) {
	const key = JSON.stringify(state);

	if (shown.get(node) !== key)
		fill(node, ...make());
	shown.set(node, key);
}

/**
 * @param {Element} node
 * @param {string} text
 */
export function setText(node, text) {
	if (node.textContent !== text)
		node.textContent = text;
}

/** @param {string} id */
export function byId(id) {
	return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * A confirmation fades; a failure stays until it is dismissed.
 * @param {string} text
 */
export function toast(text, failure = false) {
	const node = byId('toast');

	fill(node, el('div', { class: failure ? 'bad' : 'fading' }, el('span', {}, text),
		failure && button(t('Close'), () => fill(node))));
}

/**
 * Does what the carer asked for, and says so if it fails.
 * @param {() => unknown} action
 */
export async function attempt(action) {
	try {
		await action();
	} catch (failure) {
		toast(`${t('That did not work.')} ${/** @type {Error} */ (failure).message}`,
			true);
	}
}

/**
 * A second press is ignored while the first is being carried out.
 * @param {Child} label
 * @param {() => unknown} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
	const node = el('button', { type: 'button', ...attributes }, label);

	node.addEventListener('click', async () => {
		if (node.hasAttribute('aria-busy'))
			return;
		node.setAttribute('aria-busy', 'true');
		await attempt(action);
		node.removeAttribute('aria-busy');
	});
	return node;
}

/**
 * A row of fields whose button is also pressed by Enter.
 * @param {() => unknown} action
 * @param {Child[]} children
 */
export function form(action, ...children) {
	const node = el('form', { class: 'row' }, ...children);

	node.addEventListener('submit', event => {
		event.preventDefault();
		attempt(action);
	});
	return node;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
	return el('label', { class: 'field' }, el('span', {}, label), control);
}

/**
 * @param {string} name
 * @param {string[][]} options pairs of value and label
 * @param {string} chosen
 */
export function select(name, options, chosen) {
	return el('select', { name },
		...options.map(([value, label]) => el('option', { value, selected: value === chosen }, label)));
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function card(title, ...children) {
	return el('section', { class: 'card' }, title && el('h2', {}, title), ...children);
}

/** @param {string} text */
export function hint(text) {
	return el('p', { class: 'hint' }, text);
}
