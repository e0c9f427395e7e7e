// SPDX-License-Identifier: GPL-2.0-or-later
// What stands above every screen: the alarm, a lost connection, and whether the page can ring.

import { describeAlarm, describeOutage } from './advice.js';
import { command, post } from './api.js';
import { formatSince } from './device-clock.js';
import { button, byId, el, icon, refresh } from './dom.js';
import { pageLanguage, t } from './language.js';
import { summariseReadiness } from './readiness.js';
import { canSound } from './sound.js';
import { silenceOutage, watchState } from './watch.js';

/* The panel's answer while the daemon is not running. */
const NO_DAEMON = 503;

let screenTitle = '';

/** Without its daemon, the device may still be sounding its loudspeakers. */
function deviceCanBeTold() {
	const { outage } = watchState();

	return !outage || outage.refusal.status === NO_DAEMON;
}

async function stop() {
	if (!watchState().outage) {
		await command('clear-alarm');
		return;
	}
	silenceOutage();
	drawBanner();
	// A request that hung might arrive later, and stop a new call. A refusal is no news here.
	if (deviceCanBeTold())
		await post('clear-alarm').catch(() => {});
}

/** '' when there is nothing to stop. */
function stopLabel() {
	const { alarm, outage, ringing } = watchState();

	if (deviceCanBeTold())
		return alarm || outage ? t('Stop the alarm') : '';
	return ringing ? t('Silence this page') : '';
}

/**
 * @param {import('./advice.js').Finding} what
 * @param {number | null} since
 */
function message({ title, advice }, since) {
	return { title, advice, since: formatSince(since) };
}

function drawAlarm() {
	const { alarm, outage, ringing } = watchState();
	const messages = [
		...alarm ? [message(describeAlarm(alarm.cause), alarm.since)] : [],
		...outage ? [message(describeOutage(outage.refusal), outage.since)] : [],
	];
	const notes = [
		outage && outage.silenced && t('This page is silenced until the device answers again.'),
		ringing && !canSound() && t('This page cannot ring until you touch it.'),
	];
	const label = stopLabel();

	byId('banner').hidden = messages.length === 0;
	byId('banner').classList.toggle('test', Boolean(alarm && alarm.cause === 'test'));
	refresh(byId('banner-text'), [messages, notes], () => [
		...messages.map(({ title, advice, since }) => el('div', {},
			el('strong', {}, title), since && el('p', { class: 'since' }, since), el('p', {}, advice))),
		...notes.map(note => note && el('p', { class: 'note' }, note)),
	]);
	// Apart from the text, so that the passing minutes take neither the focus nor a touch from it.
	refresh(byId('banner-stop'), label, () => [label && button(label, stop)]);
	document.title = `${messages.length ? messages[0].title : screenTitle} · bioinput`;
}

function drawReadiness() {
	const { tone, title } = summariseReadiness();
	const node = byId('readiness');

	node.className = tone;
	refresh(node, [title, pageLanguage()], () => [icon(tone), el('span', { class: 'grow' }, title),
		canSound() ? el('a', { class: 'button', href: '#alarm' }, t('Details')) :
			// Any touch will do, but a carer looks for a button.
			button(t('Turn on'), () => {}, { class: 'primary' })]);
}

/** @param {string} title the screen's, for the browser's tab while nothing is wrong */
export function setScreenTitle(title) {
	screenTitle = title;
	drawBanner();
}

export function drawBanner() {
	drawAlarm();
	drawReadiness();
}
