// SPDX-License-Identifier: GPL-2.0-or-later
// Makes a recording, marks events in it, and lists those that are kept.

import { address, get, post, repeat } from './api.js';
import { button, card, el, field, fill, form, hint, icon, refresh, setText, toast } from './dom.js';
import { formatClock, formatNumber, pageLocales, t, tc } from './language.js';

/** @param {{name: string, started?: string}} file */
export function recordingTitle({ name, started }) {
	return started ? new Date(started.replace(' ', 'T'))
		.toLocaleString(pageLocales(), { dateStyle: 'medium', timeStyle: 'short' }) : name;
}

/** @param {string} name */
export function downloadLink(name) {
	return el('a', { class: 'button', href: address('recordings/file', { name }), download: name },
		t('Download'));
}

/**
 * @param {RecordingFile} file
 * @param {() => Promise<void>} reload
 */
function fileRow(file, reload) {
	const title = recordingTitle(file);
	const megabytes = `${formatNumber(Math.max(file.bytes / 1e6, 0.1), 1)} MB`;
	const remove = async () => {
		if (!confirm(t('Delete the recording of %s for good?', title)))
			return;
		await post('recordings/delete', { name: file.name });
		await reload();
	};

	return el('li', { class: 'row' },
		el('div', { class: 'grow' }, el('strong', {}, title),
			hint([file.person, file.seconds && formatClock(file.seconds), megabytes].filter(Boolean).join(' · '))),
		el('div', { class: 'row' },
			el('a', { class: 'button', href: `#recordings/${file.name}` }, t('Review')),
			downloadLink(file.name),
			button(icon('remove'), remove, { class: 'quiet', 'aria-label': t('Delete %s', title) })));
}

/** @param {() => Promise<void>} update */
function startForm(update) {
	const person = el('input', { name: 'person', maxlength: 40, autocomplete: 'off' });
	const inner = el('input', { type: 'checkbox', name: 'inner' });
	const start = async () => {
		await post('recorder/start', { person: person.value, inner_signals: inner.checked });
		await update();
	};

	return [
		form(start, field(t('Whose recording (optional)'), person),
			el('button', { class: 'primary' }, t('Start recording'))),
		el('label', { class: 'check' }, inner, t('Also record the effort and its lines')),
		hint(t('The person can go on using the computer. Recording carries on if you close this page.')),
	];
}

/**
 * @param {HTMLElement} clock
 * @param {() => Promise<void>} update
 */
function runningForm(clock, update) {
	const text = el('input', { name: 'mark', maxlength: 39, autocomplete: 'off' });
	const mark = async (/** @type {string} */ label) => {
		const { seconds } = await post('recorder/mark', { text: label });

		toast(t('Marked at %s: %s', formatClock(seconds), label));
	};
	const stop = async () => {
		await post('recorder/stop');
		await update();
	};
	const usual = [tc('mark in a recording', 'Rest'), t('Effort'), t('Eyes closed'),
		t('Eyes open')];

	return [
		el('div', { class: 'row' }, clock, button(t('Stop'), stop, { class: 'primary' })),
		form(() => mark(text.value.trim() || t('Mark')),
			field(t('What is happening?'), text), el('button', {}, tc('verb', 'Mark'))),
		el('div', { class: 'row' }, ...usual.map(label => button(label, () => mark(label)))),
	];
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showRecordings(root, life) {
	const [controls, failure] = [el('div', { class: 'stack' }), el('div', { role: 'alert' })];
	const clock = el('strong', { class: 'grow recording', role: 'timer' });
	const list = el('ul', { class: 'list', id: 'files' });
	let asked = 0, listed = '';

	async function reload() {
		/** @type {{files: RecordingFile[]}} */
		const { files } = await get('recordings');

		fill(list, ...files.map(file => fileRow(file, reload)),
			!files.length && el('li', { class: 'hint' }, t('None yet.')));
	}

	async function update() {
		const turn = ++asked;
		const state = await get('recorder');
		const hadFocus = controls.contains(document.activeElement);

		if (turn !== asked)
			return;
		setText(clock, t('Recording %s', formatClock(state.seconds)));
		refresh(controls, state.running, () => state.running ? runningForm(clock, update) : startForm(update));
		if (hadFocus && !controls.contains(document.activeElement))
			controls.getElementsByTagName('input')[0].focus();
		refresh(failure, state.failure, () => [state.failure && el('div', { class: 'advice' },
			el('strong', {}, t('The recording stopped early. What came before is kept.')), hint(state.failure))]);
		if (listed !== `${state.running} ${state.name}`)
			await reload();
		listed = `${state.running} ${state.name}`;
	}

	root.append(el('h1', {}, t('Recordings')), failure, card('', controls),
		card(t('Kept on this device'), list));
	repeat(life, 500, update);
}
