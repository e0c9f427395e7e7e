// SPDX-License-Identifier: GPL-2.0-or-later
// Adjusts how much effort a press takes, and the settings that a carer may want.

import { address, listen, post, Refusal, watchStatus } from './api.js';
import { attempt, button, card, el, fill, hint, refresh, setText, toast } from './dom.js';
import { EffortChart } from './effort.js';
import { formatNumber, languageNames, t } from './language.js';
import { SettingsForm } from './settings.js';

/** Those that a carer is likely to want: name, label and help. */
function everydaySettings() {
	return [
		['Control.Speed', t('Speed'), t('Of all scanning and pointing. 1 is normal, 2 twice as fast.')],
		['Control.ShortestPress', t('Ignore presses shorter than'),
			t('Raise it if twitches cause presses.')],
		['Control.DeadTime', t('After a press, ignore others for'),
			t('Raise it if one effort presses twice.')],
		['General.Language', t("The person's language"),
			t('For boards and speech.')],
		['Sound.Volume', t('Volume'), t('Of tones and speech.')],
		['General.AlarmAfter', t('Alarm when the signal is lost for'),
			t('0 turns this alarm off.')],
		['Control.Beep', t('Beep at each press'), ''],
		['Sound.Notices', t('Speak warnings aloud'), ''],
	];
}

/** @param {Control} control */
function controlState({ available, on, choice, value }) {
	if (!available)
		return t('No signal');
	if (value !== null)
		return `${formatNumber(100 * value)} %`;
	return choice || (on ? t('Pressed') : t('Not pressed'));
}

/**
 * "input1.level2" is "Level 2".
 * @param {Control} control
 */
function partName({ name }) {
	return name.replace(/^[^.]*\./, '')
		.replace(/^\d$/, number => t('Muscle %s', number))
		.replace(/^level(\d?)$/, (_, number) => t('Level %s', number))
		.replace(/^both$/, () => t('Both'))
		.trim();
}

/** One [Input] section: its first control's effort, and the state of the others. */
class InputCard {
	/**
	 * @param {AbortSignal} life
	 * @param {SettingsForm} form
	 * @param {Control} first
	 * @param {boolean} alone
	 */
	constructor(life, form, first, alone) {
		const section = first.input === 1 ? 'Input' : `Input${first.input}`;
		const change = (/** @type {Record<string, number | null>} */ values) => form.change(
			Object.fromEntries(Object.entries(values).map(([key, value]) => [`${section}.${key}`, value])));
		const sensitivity = form.find(`${section}.Sensitivity`);

		this.form = form;
		this.section = section;
		this.presses = 0;
		this.state = el('span', { class: 'chip' });
		this.count = el('strong', { class: 'count' });
		this.others = hint('');
		this.chart = new EffortChart(life, change);
		this.help = hint(t(
			'Drag “Press” above what rest reaches, and below an easy effort. A press ends under “Release”. ' +
			'The arrow keys move a line too.'));
		this.byHand = el('div', { class: 'row' },
			el('span', { class: 'grow' }, t('The lines are set by hand.')),
			button(t('Make them automatic'), () => change({ Press: 0, Release: 0 })));
		this.automatic = el('div', {}, sensitivity ? form.slider(sensitivity, t('Sensitivity'),
			[t('Fewer false presses'), t('Less effort')]) : null);
		this.node = card('',
			el('div', { class: 'row' },
				el('h2', { class: 'grow' }, t('Effort'), !alone && `: ${first.name}`),
				this.state),
			this.chart.node, el('div', { class: 'row' }, this.count, this.others),
			this.help, this.byHand, this.automatic);
	}

	/**
	 * @param {number} seconds
	 * @param {Control[]} controls
	 */
	update(seconds, [first, ...others]) {
		const byHand = (/** @type {string} */ key) =>
			Number((this.form.find(`${this.section}.${key}`) || { value: 0 }).value) > 0;

		this.presses += first.new_presses;
		this.node.classList.toggle('on', first.on);
		setText(this.state, controlState(first));
		setText(this.count, first.value === null ? t('Presses: %s', this.presses) : '');
		setText(this.others, others.map(control => `${partName(control)}: ${controlState(control)}`).join(' · '));
		this.others.hidden = others.length === 0;
		this.byHand.hidden = !byHand('Press') && !byHand('Release');
		this.automatic.hidden = byHand('Press');
		if (first.available)
			this.chart.node.hidden = this.help.hidden = !(first.press_line > 0);
		if (!this.chart.node.hidden)
			this.chart.add(seconds, first);
	}
}

/**
 * @param {AbortSignal} life
 * @param {SettingsForm} form
 */
function inputCards(life, form) {
	const [node, waiting] = [el('div', { class: 'stack' }), el('p', { class: 'advice' })];
	/** @type {InputCard[]} */
	let cards = [];

	/** @param {{seconds: number, controls: Control[]}} event */
	function onEvent({ seconds, controls }) {
		const inputs = [...new Set(controls.map(control => control.input))]
			.map(input => controls.filter(control => control.input === input));

		refresh(node, controls.map(control => control.name), () => {
			cards = inputs.map(([first]) => new InputCard(life, form, first, inputs.length === 1));
			return cards.map(each => each.node);
		});
		cards.forEach((each, i) => each.update(seconds, inputs[i]));
		waiting.hidden = true;
	}

	setText(waiting, t('Waiting for the signal…'));
	listen(life, address('effort'), onEvent, () => {
		waiting.hidden = false;
	});
	return [waiting, node];
}

/** @param {SettingsForm} form */
function settingsCard(form) {
	const everyday = everydaySettings().map(([name, label, help]) => {
		const setting = form.find(name);

		return setting ? form.field(setting, label, help, languageNames()) : null;
	});

	return card(t('Settings'), el('div', { class: 'settings' }, ...everyday),
		el('details', {}, el('summary', {}, t('Every setting, for the installer')),
			el('div', { class: 'settings', lang: 'en' },
				...form.settings.map(setting => form.field(setting, setting.name, setting.help)))));
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showTune(root, life) {
	const form = new SettingsForm();
	const body = el('div', { class: 'stack' });
	const undo = button(t('Undo'), async () => {
		await post('undo');
		await form.load();
		toast(t('The last change is undone.'));
	}, { disabled: true });
	let built = false;

	root.append(el('div', { class: 'row title' }, el('h1', { class: 'grow' }, t('Adjust')), undo), body);
	watchStatus(life, status => {
		undo.disabled = status instanceof Refusal || !status.can_undo;
		if (built || status instanceof Refusal)
			return;
		built = true;
		attempt(async () => {
			await form.load();
			fill(body, ...inputCards(life, form), settingsCard(form));
		});
	});
}
