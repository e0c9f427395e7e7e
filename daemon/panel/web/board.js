// SPDX-License-Identifier: GPL-2.0-or-later
// The person's own display, filling the screen. It draws the view (docs/view.md) and decides nothing.

import { address, get, listen } from './api.js';
import { attempt, button, el, refresh, setText } from './dom.js';
import { languageTag, t } from './language.js';

/**
 * @param {HTMLElement} node
 * @param {Area} area
 */
function place(node, { row, column, rows, columns }) {
	node.style.gridArea = `${row + 1} / ${column + 1} / span ${rows} / span ${columns}`;
	return node;
}

/** @param {Cell} cell */
function areaOf({ row, column, span }) {
	return { row, column, rows: 1, columns: span || 1 };
}

/**
 * @param {Area} area
 * @param {Cell} cell
 */
function holds(area, cell) {
	return cell.row >= area.row && cell.row < area.row + area.rows &&
		cell.column < area.column + area.columns && cell.column + (cell.span || 1) > area.column;
}

/**
 * @param {Cell} cell
 * @param {string | null} image
 */
function cellNode(cell, image) {
	const node = el('div', { class: `cell ${cell.kind}${cell.active ? ' active' : ''}` },
		image && el('img', { src: image, alt: '' }), el('span', {}, cell.label));
	const longestWord = Math.max(cell.kind === 'letter' ? 2 : 6, ...cell.label.split(' ').map(word => word.length));

	// The style sheet sizes the text from these.
	node.style.setProperty('--across', String(Math.max(longestWord, cell.label.length / 2.2) / (cell.span || 1)));
	node.style.setProperty('--lines', String((cell.kind === 'letter' ? 1.4 : 2.1) + (image ? 3 : 0)));
	return place(node, areaOf(cell));
}

/** The grid, with the pictures that come apart from the view. */
class Grid {
	constructor() {
		this.node = el('div', { class: 'grid' });
		/** @type {{id: number, images: (string | null)[]}} */
		this.pictures = { id: -1, images: [] };
		/** @type {Board | null} */
		this.board = null;
	}

	/** @param {number} id */
	async fetchPictures(id) {
		this.pictures = { id, images: [] };

		const pictures = await get('images').catch(() => null);

		if (pictures && pictures.id === this.pictures.id) {
			this.pictures = pictures;
			this.draw(this.board);
		}
	}

	/** @param {Board | null} board */
	draw(board) {
		this.board = board;
		this.node.hidden = !board;
		if (!board) {
			this.pictures = { id: -1, images: [] };
			return;
		}
		if (board.images && board.id !== this.pictures.id)
			this.fetchPictures(board.id);

		const images = board.id === this.pictures.id ? this.pictures.images : [];

		this.node.style.setProperty('--rows', String(board.rows));
		this.node.style.setProperty('--columns', String(board.columns));
		this.node.classList.toggle('leaving', board.leaving);
		refresh(this.node, [board.id, board.cells, images.length],
			() => board.cells.map((cell, i) => cellNode(cell, images[i])));
		board.cells.forEach((cell, i) =>
			this.node.children[i].classList.toggle('lit', Boolean(board.highlight && holds(board.highlight, cell))));
	}
}

/**
 * @param {number} share
 */
function percent(share) {
	return `${100 * share}%`;
}

/**
 * A small copy of the computer's screen, with the sweep on it.
 * @param {NonNullable<View['sweep']>} sweep
 */
function sweepNode({ axis, from, to, line, x }) {
	/** @type {(kind: string, along: string, start: number, end?: number) => HTMLElement} */
	const stripe = (kind, along, start, end = start) => {
		const node = el('div', { class: kind });

		node.style.inset = along === 'x' ? `0 ${percent(1 - end)} 0 ${percent(start)}` :
			`${percent(start)} 0 ${percent(1 - end)} 0`;
		return node;
	};

	return el('div', { class: 'screen' }, stripe('band', axis, from, to),
		line !== null && stripe('rule', axis, line), x !== null && stripe('rule', 'x', x));
}

/** @param {NonNullable<View['heading']>} heading */
function headingNode(heading) {
	const node = el('div', { class: 'arrow' }, heading.both_ways ? '↕' : '↑');

	node.style.transform = `rotate(${heading.degrees}deg)`;
	return node;
}

/**
 * What fills the middle when there is no grid.
 * @param {View} view
 */
function centre({ sweep, heading, morse, title }) {
	if (sweep)
		return [sweepNode(sweep)];
	if (heading)
		return [headingNode(heading)];
	if (morse)
		return [el('p', { class: 'huge' }, `${morse.code.replace(/\./g, '•').replace(/-/g, '━')} ${morse.meaning}`),
			el('p', {}, `• ${morse.dot}\u2003\u2003━ ${morse.dash}`)];
	return [el('p', { class: 'huge' }, title)];
}

/** @param {View} view */
function alarmWords({ alarm_cause: cause }) {
	if (cause === 'lost-input')
		return t('Alarm: the input is lost');
	return cause === 'test' ? t('Testing the alarm') : t('Calling for help');
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showBoard(root, life) {
	const grid = new Grid();
	const [title, message, level] = [el('strong'), el('p', { class: 'message' }), el('div', { class: 'level' })];
	const [typed, middle] = [el('p', { class: 'typed', hidden: true }), el('div', { class: 'middle' })];
	const progress = el('div', { class: 'progress' });
	const enlarge = () => document.documentElement.requestFullscreen();
	const alarm = el('p', { class: 'calling', hidden: true });

	/** @param {View} view */
	function draw(view) {
		root.lang = languageTag(view.language);
		root.classList.toggle('on', Boolean(view.meter && view.meter.on));
		alarm.hidden = !view.alarm;
		setText(alarm, alarmWords(view));
		setText(title, view.board ? view.board.name : view.title);
		setText(message, [view.notice, view.progress && view.progress.label].filter(Boolean).join('\u2003') ||
			view.hint || '');
		message.classList.toggle('warns', Boolean(view.notice));
		progress.style.width = percent(view.progress ? view.progress.share : 0);
		level.style.width = percent(view.meter ? view.meter.level : 0);
		typed.hidden = !view.text;
		refresh(typed, view.text, () => view.text ? [el('span', {}, view.text.typed),
			view.text.modifiers && el('small', {}, view.text.modifiers)] : []);
		grid.draw(view.board);
		middle.hidden = Boolean(view.board);
		refresh(middle, [view.sweep, view.heading, view.morse, view.title], () => centre(view));
	}

	// A frozen board would invite presses that go nowhere.
	function drawBreak() {
		grid.draw(null);
		middle.hidden = false;
		refresh(middle, null, () => [el('p', { class: 'huge' }, t('Reconnecting…'))]);
	}

	root.className = 'board';
	root.append(alarm,
		el('div', { class: 'row bar' }, title, el('div', { class: 'meter' }, level),
			button(t('Full screen'), enlarge,
				{ class: 'enlarge', hidden: !document.fullscreenEnabled }),
			el('a', { class: 'button', href: '#status' }, t('Close'))),
		message, progress, typed, grid.node, middle);
	listen(life, address('view'), event => draw(event.view), drawBreak);
	life.addEventListener('abort', () => document.fullscreenElement && attempt(() => document.exitFullscreen()));
}
