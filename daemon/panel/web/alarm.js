// SPDX-License-Identifier: GPL-2.0-or-later
// The Alarm screen: will it reach me, who has called, and how to call.

import { describeAlarm } from './advice.js';
import { command, Refusal, watchStatus } from './api.js';
import { clocksDisagree, formatDuration, formatMoment, fromDeviceTime } from './device-clock.js';
import { attempt, button, card, el, fill, hint, icon, refresh } from './dom.js';
import { howToCall } from './how-to-call.js';
import { t } from './language.js';
import { checkReadiness, forgetStop, hadStopped } from './readiness.js';
import { SettingsForm } from './settings.js';
import { washCard } from './wash.js';

/* About what a phone shows at once. */
const UNFOLDED_CALLS = 5;

/**
 * The router may give the device another address, but its name stays.
 * @param {string} name
 */
function linkByName(name) {
	const link = new URL(location.href);

	if (!/^(?!127\.)[\d.]+$/.test(link.hostname))
		return [];
	link.hostname = name;
	return [
		hint(t('This link will stop working if the router gives the device a new address. If the link below ' +
			'opens, bookmark it instead.')),
		el('a', { href: link.href }, link.host),
	];
}

/** @param {AbortSignal} life */
function readinessCard(life) {
	const [list, seen, byName] = [el('ul', { class: 'list checks' }), el('div'), el('div')];
	const draw = () => {
		const checks = checkReadiness();

		refresh(list, checks, () => checks.map(({ tone, title, advice }) => el('li', { class: tone },
			icon(tone), el('div', {}, el('strong', {}, title), advice && hint(advice)))));
		seen.hidden = !hadStopped();
	};

	seen.append(button(t('I have checked the calls'), () => {
		forgetStop();
		draw();
	}));
	watchStatus(life, status => {
		draw();
		if (!(status instanceof Refusal))
			refresh(byName, status.local_name, () => linkByName(status.local_name));
	});
	return card(t('Will this page ring?'), list, seen, byName);
}

/**
 * @param {Call} call
 * @param {boolean} sounding
 */
function describeCall({ cause, at, cleared_at: clearedAt }, sounding) {
	const time = fromDeviceTime(at);
	let outcome = '';

	if (sounding)
		outcome = t('Sounding now');
	else if (at && clearedAt && clearedAt >= at)
		outcome = t('Sounded for %s', formatDuration(clearedAt - at));
	return { ...describeAlarm(cause), when: time === null ? t('Time unknown') : formatMoment(time), outcome };
}

/** @param {ReturnType<typeof describeCall>[]} calls */
function callList(calls) {
	return el('ol', { class: 'list calls' }, ...calls.map(({ tone, title, when, outcome }) =>
		el('li', { class: tone }, el('strong', {}, title), el('span', {}, when), outcome && hint(outcome))));
}

/** @param {AbortSignal} life */
function callsCard(life) {
	const body = el('div', { class: 'stack' });

	watchStatus(life, status => {
		if (status instanceof Refusal)
			return;

		const calls = status.calls.map((call, i) => describeCall(call, i === 0 && status.alarm));

		refresh(body, [calls, clocksDisagree()], () => calls.length === 0 ? [hint(t('There have been none.'))] : [
			callList(calls.slice(0, UNFOLDED_CALLS)),
			calls.length > UNFOLDED_CALLS &&
				el('details', {}, el('summary', {}, t('Earlier calls')), callList(calls.slice(UNFOLDED_CALLS))),
			clocksDisagree() && hint(t(
				"The device's clock differs from this one. The times are corrected, but those from before the " +
				'device was last turned on may be wrong.')),
		]);
	});
	return card(t('Recent calls'), body);
}

/** @param {AbortSignal} life */
function gesturesCard(life) {
	const form = new SettingsForm();
	const choice = el('div');
	let built = false;

	watchStatus(life, status => {
		if (built || status instanceof Refusal)
			return;
		built = true;
		attempt(async () => {
			await form.load();

			const run = form.find('Help.Run');

			fill(choice, run ? form.field(run, t('Quick presses call for help'),
				t('Turn this off for a game that needs quick presses, and on again afterwards.')) : null);
		});
	});
	return card(t('How the person calls'), howToCall(form), choice);
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showAlarm(root, life) {
	root.append(
		el('div', { class: 'row title' }, el('h1', { class: 'grow' }, t('Alarm')),
			button(t('Test the alarm'), () => command('test-alarm'), { class: 'primary' })),
		hint(t('A test sounds everywhere that a call would, and stops by itself. Warn the person first.')),
		el('div', { class: 'columns' },
			el('div', { class: 'stack' }, readinessCard(life), callsCard(life)),
			el('div', { class: 'stack' }, washCard(life), gesturesCard(life))));
}
