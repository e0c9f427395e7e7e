// SPDX-License-Identifier: GPL-2.0-or-later
// Fields for the daemon's settings, made from its own table.

import { get, post } from './api.js';
import { attempt, el, field, hint, select, toast } from './dom.js';
import { t } from './language.js';

/** The settings on one screen, kept in step with the daemon's. */
export class SettingsForm {
	constructor() {
		/** @type {Setting[]} */
		this.settings = [];
		/** @type {[string, (value: string) => void][]} */
		this.fields = [];
	}

	async load() {
		this.settings = (await get('settings')).settings;
		for (const [name, show] of this.fields) {
			const setting = this.find(name);

			if (setting)
				show(setting.value);
		}
	}

	/**
	 * @param {string} name
	 * @param {(value: string) => void} show called after each load
	 */
	follow(name, show) {
		this.fields.push([name, show]);
	}

	/** @param {string} name */
	find(name) {
		return this.settings.find(setting => setting.name === name);
	}

	/** @param {Record<string, string | number | null>} changes null takes a change back */
	async change(changes) {
		try {
			await post('change', { changes });
			toast(t('Saved.'));
		} finally {
			await this.load();
		}
	}

	/**
	 * @param {Setting} setting
	 * @param {HTMLInputElement | HTMLSelectElement} input
	 */
	bind({ name, type, value }, input) {
		const box = /** @type {HTMLInputElement} */ (input);
		const read = () => type === 'flag' ? (box.checked ? 'yes' : 'no') : input.value || null;
		const show = (/** @type {string} */ text) =>
			Object.assign(input, type === 'flag' ? { checked: text === 'yes' } : { value: text });

		show(value);
		this.follow(name, show);
		input.addEventListener('change', () => attempt(() => this.change({ [name]: read() })));
		return input;
	}

	/**
	 * @param {Setting} setting
	 * @param {string} label
	 * @param {string} help
	 * @param {Record<string, string>} choiceLabels
	 */
	field(setting, label, help, choiceLabels = {}) {
		const { name, type, least, most, unit, choices } = setting;
		const input = this.bind(setting, {
			flag: () => el('input', { name, type: 'checkbox' }),
			choice: () => select(name, choices.map(each => [each, choiceLabels[each] || each]), ''),
			integer: () => el('input', { name, type: 'number', min: least, max: most }),
			number: () => el('input', { name, type: 'number', min: least, max: most, step: 'any' }),
		}[type]());

		return el('div', {},
			type === 'flag' ? el('label', { class: 'check' }, input, el('strong', {}, label)) :
				field(unit ? `${label} (${unit})` : label, input),
			help && hint(help));
	}

	/**
	 * @param {Setting} setting
	 * @param {string} label
	 * @param {string[]} ends what each end means
	 */
	slider(setting, label, ends) {
		const input = el('input',
			{ name: setting.name, type: 'range', min: setting.least, max: setting.most, step: 0.5 });

		return el('div', {}, field(label, this.bind(setting, input)),
			el('p', { class: 'hint ends' }, ...ends.map(end => el('span', {}, end))));
	}
}
