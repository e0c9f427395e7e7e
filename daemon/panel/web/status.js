// SPDX-License-Identifier: GPL-2.0-or-later
// The first screen: is it working, and if not, what to do.

import {
	adviseOn, channelFigures, describeChannel, describeOutage, describeProblem, describeState,
} from './advice.js';
import { address, command, listen, Refusal, watchStatus } from './api.js';
import { button, card, el, hint, icon, refresh, setText } from './dom.js';
import { t } from './language.js';
import { washCard } from './wash.js';

/** @param {Channel} channel */
function electrode(channel) {
	const names = [t('Contact'), t('Hum'), t('Signal')];
	const advice = channel.used && adviseOn(channel);

	return el('li', { class: 'electrode' },
		el('h3', {}, channel.label),
		el('dl', {}, ...describeChannel(channel).map(({ tone, title }, i) => el('div', { class: tone },
			el('dt', {}, names[i]), el('dd', {}, icon(tone), title)))),
		advice && el('p', { class: 'advice' }, advice),
		el('p', { class: 'hint figures' }));
}

/**
 * @param {HTMLElement} list
 * @param {Channel[]} channels
 */
function drawElectrodes(list, channels) {
	refresh(list, channels.map(each => [each.label, describeChannel(each)]), () => channels.map(electrode));
	list.querySelectorAll('.figures').forEach((node, i) => setText(node, channelFigures(channels[i])));
}

/**
 * Each channel's electrodes, with those that are not in use folded away.
 * @param {AbortSignal} life
 */
export function electrodeList(life, foldUnused = true) {
	const [used, unused] = [el('ul', { class: 'electrodes' }), el('ul', { class: 'electrodes' })];
	const summary = el('summary');
	const folded = el('details', { hidden: true }, summary, unused);
	const nothing = hint(t('Nothing is known about the electrodes until a signal comes.'));

	watchStatus(life, status => {
		const channels = status instanceof Refusal || status.state === 'no-signal' ? [] : status.channels;
		const spare = channels.filter(channel => foldUnused && !channel.used);

		drawElectrodes(used, channels.filter(channel => !spare.includes(channel)));
		drawElectrodes(unused, spare);
		setText(summary, t('Not in use (%s)', spare.length));
		folded.hidden = spare.length === 0;
		nothing.hidden = channels.length > 0;
	});
	return el('div', {}, nothing, used, folded);
}

/**
 * The mode and the effort, as the person's own display shows them.
 * @param {AbortSignal} life
 */
function nowCard(life) {
	const mode = el('strong', { id: 'mode' }, '…');
	const level = el('div', { class: 'level' });
	const pressed = el('span', { class: 'chip' });
	const node = card(t('Right now'),
		el('p', { class: 'row' }, el('span', { class: 'grow' }, t('Mode: '), mode), pressed),
		el('div', { class: 'meter', 'aria-hidden': 'true' }, level),
		hint(t('Ask for a press. The bar should pass the mark.')));
	const draw = (/** @type {string} */ title, /** @type {View['meter']} */ meter) => {
		const on = Boolean(meter && meter.on);

		setText(mode, title);
		setText(pressed, on ? t('Pressed') : t('Not pressed'));
		node.classList.toggle('on', on);
		level.style.width = `${meter ? 100 * meter.level : 0}%`;
	};

	draw('…', null);
	listen(life, address('view'), ({ view }) => draw(view.title, view.meter), () => draw('…', null));
	return node;
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showStatus(root, life) {
	let paused = false;
	const verdict = el('div', { class: 'verdict idle', role: 'status' });
	const problems = el('div');
	const pause = button('', () => command(paused ? 'resume' : 'pause'), { class: 'primary', hidden: true });

	root.append(verdict,
		el('div', { class: 'row actions' }, pause,
			el('a', { class: 'button', href: '#board' }, t('Show the board'))),
		problems,
		el('div', { class: 'columns' }, card(t('Electrodes'), electrodeList(life)),
			el('div', { class: 'stack' }, washCard(life), nowCard(life))));

	watchStatus(life, status => {
		const out = status instanceof Refusal;
		const state = out ? describeOutage(status) : describeState(status);
		const faults = out ? [] : status.problems;

		verdict.className = `verdict ${state.tone}`;
		refresh(verdict, state, () => [icon(state.tone),
			el('div', {}, el('h1', {}, state.title), !out && el('p', {}, state.advice))]);
		refresh(problems, faults, () => faults.map(({ part, message }) => el('div', { class: 'advice' },
			el('strong', {}, describeProblem(part)), hint(message))));
		paused = !out && status.paused;
		pause.hidden = out;
		setText(pause, paused ? t('Resume') : t('Pause'));
	});
}
