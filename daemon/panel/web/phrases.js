// SPDX-License-Identifier: GPL-2.0-or-later
// Edits the person's phrases, and imports a board of their own.

import { get, post, Refusal, upload, watchStatus } from './api.js';
import { attempt, button, card, el, field, fill, form, hint, icon, setText, toast } from './dom.js';
import { languageTag, t } from './language.js';

const MAX_PHRASES = 100;
const MAX_PHRASE_LENGTH = 120;
const MAX_ROWS = 12;
const MAX_BOARD_MIB = 8;

/**
 * Unsaved work, by the person's language. It survives a visit to another screen.
 * @type {Map<string, BoardButton[]>}
 */
const drafts = new Map();

addEventListener('beforeunload', event => drafts.size && event.preventDefault());

/**
 * In the order in which they are scanned. A wide button fills several places of the grid.
 * @param {BoardFile} board
 */
function buttonsOf({ buttons, grid }) {
	const ids = new Set(grid.order.flat().filter(id => id !== null).map(String));

	return [...ids].flatMap(id => buttons.filter(each => String(each.id) === id));
}

/**
 * @param {BoardFile} board
 * @param {BoardButton[]} phrases
 * @returns {BoardFile}
 */
function withPhrases(board, phrases) {
	const buttons = phrases.map((phrase, i) => ({ ...phrase, id: String(i + 1) }));
	const columns = Math.max(board.grid.columns, Math.ceil(buttons.length / MAX_ROWS));
	const rows = Math.ceil(buttons.length / columns);
	const order = Array.from({ length: rows }, (_, row) => Array.from({ length: columns },
		(__, column) => row * columns + column < buttons.length ? buttons[row * columns + column].id : null));

	return { ...board, buttons, grid: { rows, columns, order } };
}

/** @param {BoardButton} phrase */
function calls({ action, actions }) {
	return [action, actions].flat().includes(':ext_bioinput_alarm');
}

class PhraseEditor {
	/**
	 * @param {BoardFile} board
	 * @param {string} language
	 */
	constructor(board, language) {
		const fresh = el('input', { name: 'phrase', maxlength: MAX_PHRASE_LENGTH, autocomplete: 'off' });

		this.board = board;
		this.language = language;
		this.phrases = drafts.get(language) || buttonsOf(board);
		this.list = el('ol', { class: 'phrases', lang: languageTag(language) });
		this.state = el('span', { class: 'grow hint', role: 'status' });
		this.nodes = [
			hint(t('The first ones are the quickest to reach.')),
			form(() => this.add(fresh), field(t('New phrase'), fresh),
				el('button', {}, t('Add'))),
			this.list,
			el('div', { class: 'row saving' }, this.state,
				button(t('Save'), () => this.save(), { class: 'primary' })),
		];
		this.draw();
		this.showState();
	}

	showState() {
		setText(this.state, drafts.has(this.language) ? t('Not saved yet.') : '');
	}

	changed() {
		drafts.set(this.language, this.phrases);
		this.showState();
	}

	/**
	 * @param {number} row
	 * @param {number} part which of the row's controls
	 */
	changedAt(row, part) {
		const item = Math.min(row, this.phrases.length - 1);

		this.changed();
		this.draw();
		if (item >= 0)
			/** @type {HTMLElement} */ (this.list.children[item].children[part]).focus();
	}

	/** @param {HTMLInputElement} input */
	add(input) {
		if (this.phrases.length >= MAX_PHRASES)
			throw new Error(t('There is room for %s phrases.', MAX_PHRASES));
		if (!input.value.trim())
			return;
		// At the end, so that the places which the person has learned stay the same.
		this.phrases.push({ id: '', label: input.value.trim() });
		input.value = '';
		this.changedAt(this.phrases.length, 0);
	}

	/**
	 * @param {BoardButton} phrase
	 * @param {number} row
	 */
	row(phrase, row) {
		const number = row + 1;
		const input = el('input', { value: phrase.label || '', maxlength: MAX_PHRASE_LENGTH,
			'aria-label': t('Phrase %s', number) });
		const move = (/** @type {number} */ by, /** @type {number} */ part) => {
			const to = Math.max(0, Math.min(row + by, this.phrases.length - 1));

			this.phrases.splice(to, 0, ...this.phrases.splice(row, 1));
			this.changedAt(to, part);
		};
		const remove = () => {
			this.phrases.splice(row, 1);
			this.changedAt(row, 0);
		};

		input.addEventListener('input', () => {
			phrase.label = input.value;
			delete phrase.vocalization;
			this.changed();
		});
		return el('li', {}, input,
			button(icon('up'), () => move(-1, 1),
				{ class: 'quiet', 'aria-label': t('Move up %s', number) }),
			button(icon('down'), () => move(1, 2),
				{ class: 'quiet', 'aria-label': t('Move down %s', number) }),
			button(icon('remove'), remove, { class: 'quiet', 'aria-label': t('Remove %s', number) }),
			calls(phrase) && hint(t('This one also calls for help, whatever its words.')));
	}

	draw() {
		fill(this.list, ...this.phrases.map((phrase, row) => this.row(phrase, row)));
	}

	async save() {
		const phrases = this.phrases.filter(phrase => (phrase.label || '').trim() || phrase.image_id);

		if (phrases.length === 0)
			throw new Error(t('Keep at least one phrase.'));
		await upload('phrases/store', { language: this.language },
			new Blob([JSON.stringify(withPhrases(this.board, phrases), null, 1)]));
		drafts.delete(this.language);
		this.showState();
		toast(t('Saved. The person has them now.'));
	}
}

/**
 * "My board (2).OBZ" gives "My-board-2-.obz".
 * @param {string} name
 */
function plainName(name) {
	const [, stem, suffix] = /^(.*?)(\.ob[fz])?$/i.exec(name) || [];

	if (!suffix)
		throw new Error(t('Choose a file that ends in .obf or .obz.'));
	return stem.normalize('NFD').replace(/[\u0300-\u036f]/g, '').replace(/\W+/g, '-').slice(0, 60) +
		suffix.toLowerCase();
}

function ownBoardCard() {
	const current = el('div', { class: 'row' });
	const chooser = el('input', { type: 'file', name: 'board' });

	async function show() {
		const { name } = await get('board');
		const remove = () => post('board/remove').then(show);

		fill(current, name && el('span', { class: 'grow' }, t('In use:'), ' ', el('strong', {}, name)),
			name && button(t('Stop using it'), remove));
	}

	chooser.addEventListener('change', () => attempt(async () => {
		const [file] = chooser.files || [];

		chooser.value = '';
		if (!file)
			return;
		if (file.size > MAX_BOARD_MIB * 2 ** 20)
			throw new Error(t('The file is larger than %s MiB. Export it with smaller pictures.', MAX_BOARD_MIB));
		await upload('board/import', { name: plainName(file.name) }, file);
		await show();
		toast(t("Imported. It is in the person's menu."));
	}));
	attempt(show);
	return card(t('A board of their own'),
		hint(t('Other communication programs can export boards in Open Board Format.')),
		field(t('Import an .obf or .obz file'), chooser), current);
}

function learnedWordsCard() {
	const forget = async () => {
		if (!confirm(t('Forget every word learned from the person?')))
			return;
		await post('forget-words');
		toast(t('Forgotten.'));
	};

	return card(t('Learned words'),
		hint(t('The keyboard remembers what the person writes, to offer it sooner.')),
		el('div', {}, button(t('Forget them'), forget)));
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showPhrases(root, life) {
	const [editor, side] = [card(''), el('div', { class: 'stack' })];
	let language = '';

	root.append(
		el('div', { class: 'row title' }, el('h1', { class: 'grow' }, t('Phrases')),
			el('a', { class: 'button', href: '#board' }, t('Show the board'))),
		el('div', { class: 'columns' }, editor, side));
	watchStatus(life, status => {
		if (status instanceof Refusal || status.language === language)
			return;
		language = status.language;
		fill(side, ownBoardCard(), learnedWordsCard());
		attempt(async () => fill(editor, ...new PhraseEditor(await get('phrases', { language }), language).nodes));
	});
}
